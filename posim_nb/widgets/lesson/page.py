from posim_nb.widgets.lesson import lesson_page as lesson_page
