"""Where the parts of SideBySide are."""


def listed(root):
    return root.locator(".posim-changes b")
