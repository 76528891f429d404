"""The plate as it cracks, creeps and shrinks."""
