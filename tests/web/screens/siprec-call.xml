<?xml version="1.0" encoding="UTF-8"?>
<!-- For SIPp, which can send only one stream of audio itself. ffmpeg sends the two files of its working folder. -->
<scenario name="A recorded call">
  <send retrans="500"><![CDATA[
    INVITE sip:recorder@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    From: <sip:pbx@[local_ip]>;tag=[pid]
    To: <sip:recorder@[remote_ip]>
    Call-ID: [call_id]
    CSeq: 1 INVITE
    Contact: <sip:pbx@[local_ip]:[local_port]>;+sip.src
    Max-Forwards: 70
    Require: siprec
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/sdp

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    m=audio 9002 RTP/AVP 8
    a=label:1
    a=sendonly
    m=audio 9004 RTP/AVP 0
    a=label:2
    a=sendonly

    --part
    Content-Type: application/rs-metadata+xml
    Content-Disposition: recording-session

    <?xml version="1.0" encoding="UTF-8"?>
    <recording xmlns="urn:ietf:params:xml:ns:recording:1">
    <datamode>complete</datamode>
    <session session_id="c"/>
    <participant participant_id="a"><nameID aor="sip:100@pbx.example"/></participant>
    <participant participant_id="b"><nameID aor="sip:200@pbx.example"/></participant>
    <stream stream_id="x" session_id="c"><label>1</label></stream>
    <stream stream_id="y" session_id="c"><label>2</label></stream>
    <participantstreamassoc participant_id="a"><send>x</send><recv>y</recv></participantstreamassoc>
    <participantstreamassoc participant_id="b"><send>y</send><recv>x</recv></participantstreamassoc>
    </recording>
    --part--
  ]]></send>
  <recv response="200">
    <action>
      <ereg regexp="m=audio ([0-9]+) RTP/AVP 8" search_in="body" check_it="true" assign_to="line,first"/>
      <ereg regexp="m=audio ([0-9]+) RTP/AVP 0" search_in="body" check_it="true" assign_to="line,second"/>
      <exec command="ffmpeg -v error -re -i dispatcher.wav -re -i crew.wav -map 0 -c:a pcm_alaw -f rtp rtp://127.0.0.1:[$first]?pkt_size=172 -map 1 -c:a pcm_mulaw -f rtp rtp://127.0.0.1:[$second]?pkt_size=172"/>
    </action>
  </recv>
  <send><![CDATA[
    ACK sip:recorder@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    From: <sip:pbx@[local_ip]>;tag=[pid]
    To: <sip:recorder@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>
  <pause/>
  <send retrans="500"><![CDATA[
    BYE sip:recorder@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    From: <sip:pbx@[local_ip]>;tag=[pid]
    To: <sip:recorder@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 2 BYE
    Max-Forwards: 70
    Content-Length: 0
  ]]></send>
  <recv response="200"/>
</scenario>
