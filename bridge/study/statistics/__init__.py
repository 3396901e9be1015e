"""What a sweep's runs show."""
