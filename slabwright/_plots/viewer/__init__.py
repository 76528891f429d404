"""The viewer. `model` has its state and numbers, `page` and `stage` draw them, and `controls` takes events."""
