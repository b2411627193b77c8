"""Run by Calc's own Python: prints the text of our dialog, as a screen reader would get it."""

import sys


def texts(part):
    context = part.getAccessibleContext()
    yield context.getText() if hasattr(context, "getText") else ""
    for index in range(context.getAccessibleChildCount()):
        yield from texts(context.getAccessibleChild(index))


if __name__ == "__main__":
    import uno

    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    calc = resolver.resolve(f"uno:{sys.argv[1]}StarOffice.ComponentContext")
    toolkit = calc.ServiceManager.createInstance("com.sun.star.awt.Toolkit")
    for window in map(toolkit.getTopWindow, range(toolkit.getTopWindowCount())):
        if window.isVisible() and window.getAccessibleContext().getAccessibleName() == "eoqcore":
            print(*filter(None, texts(window)), sep="\n")
