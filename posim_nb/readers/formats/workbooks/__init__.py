"""What a workbook shows besides the values that its parser gives: merges, indents and marks."""
