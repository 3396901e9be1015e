"""What a script knows of the vehicles, and how its commands reach them."""
