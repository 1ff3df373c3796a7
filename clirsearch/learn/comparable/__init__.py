"""Learning from articles in two languages that often report the same things."""
