"""Units, lengths, points in time, calendars and clocks."""
