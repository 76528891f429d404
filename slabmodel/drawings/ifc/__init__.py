"""One storey of a building model in IFC."""
