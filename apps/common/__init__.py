"""What several services share. It has no app of its own."""
