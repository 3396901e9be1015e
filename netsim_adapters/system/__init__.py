"""What Linux, macOS and Windows each do in a way of their own."""
