"""Reading and working a Playground in a browser, and what it should show."""

from playwright.sync_api import expect

import posim_nb as ps

ODD_NAMES = ["<b>x</b>", "</script>", "漢字" * 100, "$a$ & $b$"]
ODD_LINKS = [("top", name) for name in ODD_NAMES[:2]] + [(ODD_NAMES[0], x) for x in ODD_NAMES[2:]]

# Keeps what each canvas was last told to write, with the place in the window of each text.
SPY = """() => {
  const { clearRect, fillText } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.clearRect = function (...all) {
    this.canvas.written = {};
    clearRect.apply(this, all);
  };
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y, ...rest) {
    const at = this.getTransform().transformPoint({ x, y });
    if (this.canvas.written) this.canvas.written[text] = { x: at.x, y: at.y };
    fillText.call(this, text, x, y, ...rest);
  };
}"""


def open_playgrounds(lab, **size):
    """The body of a fixture: a notebook whose first cell shows what `shower` asks for."""
    with lab.open(["p = eval(source); p", "q = ps.Playground(); q"], **size) as opened:
        opened.run("import posim_nb as ps")
        opened.page.evaluate(SPY)
        yield opened


def shower(notebook):
    def show(arguments=""):
        notebook.command("notebook:clear-all-cell-outputs")
        notebook.run(f"source = {f'ps.Playground({arguments})'!r}")
        notebook.run_cell(0)
        return notebook.widget("playground")

    return show


def expect_scores(root, order, changed, *, emi=True):
    result = ps.compare(order, changed)
    values = {"nmi": result.nmi, "ami": result.ami, "signed_nmi": result.signed_nmi}
    if emi:
        values["emi"] = result.emi().value
    for key, value in values.items():
        expect(root.locator(f'[data-score="{key}"]')).to_have_text(f"{value:z.3f}")
    expect(root.locator('[data-score="inversions"]')).to_have_text(f"{result.inversions:,}")
    return result


def written(root, side):
    """The texts on one diagram and their places, once it stands still. It needs SPY."""
    root.evaluate("() => new Promise((f) => requestAnimationFrame(() => requestAnimationFrame(f)))")
    expect(root.locator("[data-moving]")).to_have_count(0)
    return root.locator("canvas").nth(side).evaluate("(canvas) => canvas.written")


def click_item(root, side, item):
    root.locator("canvas").nth(side).click(position=written(root, side)[str(item)])


def button(root, name):
    return root.get_by_role("button", name=name, exact=True)


def select(root, name):
    return root.get_by_role("combobox", name=name, exact=True)


def expect_odd_names(root):
    """Each is shown as typed, and none has become markup."""
    for name in ODD_NAMES:
        select(root, "Explain").select_option(label=name)
        if len(name) > 100:
            expect(root.locator('[data-item="label"]')).to_have_text(name)
        else:
            assert name in written(root, 0)
    expect(root).to_contain_text("branch </script>")
    expect(root.locator("b", has_text=r"x").filter(has_not_text="<")).to_have_count(0)
    assert root.evaluate("(root) => root.scrollWidth <= root.clientWidth")
