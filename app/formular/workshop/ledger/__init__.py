"""What has happened: the entries, the component as their fold, and the audit trail."""
