"""What a workbook needs besides its parser: a look inside first, and typed cells after."""
