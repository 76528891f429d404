"""The model file, and text and tables as people save them."""
