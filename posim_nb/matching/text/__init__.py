"""Names with what does not tell them apart taken off."""
