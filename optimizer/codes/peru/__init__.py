"""Peru: E.030 of 2026 and 2018, with members to E.060."""
