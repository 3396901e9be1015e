"""The built-in channel models, one module or folder for each technology."""
