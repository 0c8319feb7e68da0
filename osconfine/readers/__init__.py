"""Users' files: sheets, schedules, records and column files."""
