"""What sensors see."""
