"""What a floor is: geometry, materials, loads, patterns, design strips, units and errors."""
