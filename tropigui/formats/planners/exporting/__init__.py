"""What the writers of MS Project XML and XER share."""
