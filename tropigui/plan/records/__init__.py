"""Between a plan and records with the project file's keys."""
