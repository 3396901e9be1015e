"""What works above any channel model."""
