"""Pictures of the widgets, made with no browser, for files and for notebooks with no kernel."""
