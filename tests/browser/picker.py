"""The parts of a Picker on the page, and files to give it."""

OLD = "Rank,Name\n1,Oak\n2,Elm\n3,<b>Ash</b> $x$\n4,Fir\n5,Silver birch\n6,Yew\n"
NEW = "Rank,Name\n1,Elm\n2,Oak\n3,<b>Ash</b> $x$\n4,Fir\n5,Yew\n6,Silver birches\n"

_TRANSFER = """(files) => {
  const transfer = new DataTransfer();
  for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
  return transfer;
}"""


def card(picker, side):
    return picker.locator(".posim-card").nth("ab".index(side))


def choose(picker, side, name, content):
    """Through the side's own file input."""
    data = content.encode() if isinstance(content, str) else content
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    picker.locator('input[type="file"]').nth("ab".index(side)).set_input_files(file)


def drop(target, files):
    """As from the desktop. `files` has each one's text by its name."""
    transfer = target.page.evaluate_handle(_TRANSFER, files)
    for event in ("dragover", "drop"):
        target.dispatch_event(event, {"dataTransfer": transfer})
