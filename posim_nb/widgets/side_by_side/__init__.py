"""The view of where two orders differ. Python lays it out; the browser or `figure` draws it."""
