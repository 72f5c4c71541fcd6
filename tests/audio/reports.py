MISMATCH = ["mismatch"], ["place"]


def verdict(report):
    """The exchanges' statuses, and the fields that the alerts name."""
    statuses = [exchange.status for exchange in report.exchanges.values()]
    return statuses, [alert.field for alert in report.alerts.values()]
