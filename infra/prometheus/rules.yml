# They expect a scrape job called vetel.
groups:
  - name: vetel
    rules:
      - alert: VetelDown
        expr: up{job="vetel"} == 0
        for: 30s
        labels: {severity: critical}
        annotations: {summary: "Vétel does not answer, so no readback is being checked."}
      - alert: VetelFault
        expr: vetel_fault{fault=~"redis|disk|writer|self_test|failing|stalled|lost|archive_damaged|folder_replaced"} == 1
        for: 30s
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.line }} has the fault {{ $labels.fault }}. Run vetel doctor."}
      - alert: VetelChannelDown
        expr: vetel_channel_up == 0
        for: 30s
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.channel }} of {{ $labels.line }} is dead, stuck open or failing."}
      - alert: VetelLate
        expr: vetel_recognition_late_seconds > 2
        for: 1m
        labels: {severity: warning}
        annotations: {summary: "Recognition on {{ $labels.line }} is late. Add a worker."}
      - alert: VetelStorage
        expr: vetel_fault{fault=~"disk_low|retention|lost_earlier|missing_audio|orphans|archive_removed|accounts_removed"} == 1
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "The data folder needs attention: {{ $labels.fault }}."}
      - alert: VetelNeedsALook
        expr: vetel_fault{fault=~"unjudged|displaced|timetable|webhook|push|model|uncalibrated|wrong_worker|other_model"} == 1
        for: 1m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.line }} has the fault {{ $labels.fault }}. The server's log tells more."}
      - alert: VetelUnwatched
        expr: vetel_fault{fault="unwatched"} == 1
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "Trains are out on {{ $labels.line }}, and no dispatcher would get an alert."}
      - alert: VetelAlertUnattended
        expr: vetel_alerts_unacknowledged{severity=~"critical|emergency"} > 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "Nobody has acknowledged a serious alert on {{ $labels.line }}."}
