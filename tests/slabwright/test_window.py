"""The viewer's window, on a virtual display of its own, under a real pointer and keyboard."""

import json
import os
import shutil
import subprocess
import sys
import time

import numpy as np
import pytest
from floors import flat_plate, python
from PIL import ImageGrab
from pytest import approx

import slabwright as sw

ULS = {"G": 1.2, "Q": 1.5}
FLOOR = flat_plate(x=(0, 6, 12), y=(0, 5, 10), unit_weight=25)
WATCHED = """
import json, sys
import slabwright as sw
from slabwright._plots.viewer import window

def watched(viewer, run=window.run_window):
    '''Print the words and buttons of each picture, once it is on the screen.'''
    def tell(*_):
        page, density = viewer.canvas, viewer.layout.density
        words = [(text, density * x, density * y) for text, x, y in page.words]
        buttons = {each.name: (density * each.box.centre).tolist() for each in page.buttons}
        print(json.dumps({"words": words, "buttons": buttons, "density": density}), file=log, flush=True)
    viewer.stage.plotter.render_window.AddObserver("EndEvent", tell)
    run(viewer)

log, window.run_window = open(sys.argv[2], "w"), watched
sw.view(sw.analyse(sw.read(sys.argv[1]), mesh_size=2.5))
print("The script goes on.")
"""


class User:
    """Knows only what is written in the window, and where."""

    def __init__(self, display, log, program):
        self.display, self.log, self.program = display, log, program

    def do(self, *words):
        command = ["xdotool", *(str(round(each)) if isinstance(each, float) else str(each) for each in words)]
        environment = os.environ | {"DISPLAY": self.display}
        return subprocess.run(command, env=environment, check=True, timeout=60, capture_output=True, text=True).stdout

    def wait(self, is_ready):
        deadline = time.monotonic() + 180
        while self.program.poll() is None and time.monotonic() < deadline:
            lines = self.log.read_text().split("\n")[:-1]
            if lines and is_ready(page := json.loads(lines[-1])):
                self.page = page
                return
            time.sleep(0.05)
        pytest.fail(f"The window did not follow. It last showed {lines[-1:]}")

    def sees(self, text):
        self.wait(lambda page: any(text in each for each, _, _ in page["words"]))

    def pixel(self, x, y):
        """Go by the coordinates written beside the plan."""
        written = [each for each in self.page["words"] if each[2] < 600 * self.page["density"]]
        (_, left, _), (_, _, bottom) = [each for each in written if each[0] == "0"][:2]
        right = next(each[1] for each in written if each[0] == "12")
        return left + x * (right - left) / 12, bottom - y * (right - left) / 12

    def click(self, pixel, button=1):
        self.do("mousemove", *pixel, "click", button)

    def row(self, name):
        """The numbers to the right of the reading's row of that name."""
        _, left, height = [each for each in self.page["words"] if each[0] == name][-1]
        cells = sorted((x, text) for text, x, y in self.page["words"] if y == height and x > left)
        return [float(text) for _, text in cells[:-1]]

    def colour(self, pixel):
        return np.array(ImageGrab.grab(xdisplay=self.display).getpixel(tuple(map(round, pixel))), dtype=int)

    def sees_colour(self, pixel, is_right):
        self.wait(lambda _: is_right(*self.colour(pixel)))


@pytest.fixture
def user(tmp_path):
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("Driving the window needs Xvfb and xdotool.")
    sw.write(FLOOR, tmp_path / "floor.toml")
    (log := tmp_path / "log").touch()
    server = ["Xvfb", "-displayfd", "1", "-screen", "0", "1700x950x24", "-nolisten", "tcp"]
    with subprocess.Popen(server, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as screen:
        try:
            display = f":{int(screen.stdout.readline())}"
            environment = {key: value for key, value in os.environ.items() if not key.startswith(("VTK", "PYVISTA"))}
            command = [sys.executable, "-W", "error", "-c", WATCHED, tmp_path / "floor.toml", log]
            environment["DISPLAY"] = display
            with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as program:
                try:
                    yield User(display, log, program)
                finally:
                    program.kill()
        finally:
            screen.terminate()


def test_clicks_drags_and_keys_show_the_numbers_of_the_api(user):
    result = sw.analyse(FLOOR, mesh_size=2.5)
    user.sees("Q on every panel")
    window = user.do("search", "--name", "^Slabwright").split()[0]
    user.do("windowmove", "--sync", window, 0, 0)
    span, support = user.pixel(2.5, 2.5), user.pixel(6, 4.2)
    user.sees_colour(span, lambda red, _, blue: blue > red + 20)  # sagging
    user.sees_colour(support, lambda red, _, blue: red > blue + 20)
    loaded = user.colour(span)

    user.click(user.page["buttons"]["panel (0, 0)"])
    user.sees("Q on panels (0, 1), (1, 0), (1, 1)")
    user.sees_colour(span, lambda red, *_: red > loaded[0] + 20)  # paler
    user.click(user.pixel(9, 7.5), button=3)
    user.sees("Q on panels (0, 1), (1, 0):")
    user.click(span)
    user.sees("Point (2.5, 2.5)")
    expected = result.combine(ULS, sw.Pattern.checkerboard(1)).at(2.5, 2.5)
    for name in ("mx", "my", "mxy", "vx", "vy", "m1", "m2", "mx_bottom", "my_top"):
        assert user.row(name) == approx([getattr(expected, name)], abs=0.0051)
    assert user.row("w") == approx([1000 * expected.w], abs=0.0051)

    worst = result.envelope(ULS).at(2.5, 2.5).governing("mx", "max")
    user.sees(f"greatest {worst.value:.2f}")
    user.click(user.page["buttons"]["governing greatest"])
    user.sees(worst.response.name + ":")
    assert user.row("mx") == approx([worst.value], abs=0.0051)

    start, end = user.pixel(3, 1), user.pixel(3.1, 9)  # nearly square, so it is made so
    user.do("mousemove", *start, "mousedown", 1, "mousemove", *user.pixel(4, 4), "mousemove", *end, "mouseup", 1)
    user.sees("Section (3, 1) to (3, 9)")
    assert user.row("moment") == approx([worst.response.section((3, 1), (3, 9)).moment], abs=0.0051)
    user.do("key", "e", "f", "f", "shift+f")
    user.sees("Bending moment my, least")
    bounds = result.envelope(ULS).section((3, 1), (3, 9))
    assert user.row("moment") == approx([bounds.min.moment, bounds.max.moment], abs=0.0051)

    user.do("windowsize", window, 1650, 925)
    user.wait(lambda page: page["density"] == 1.25)
    user.click(user.page["buttons"]["deflected"])
    user.sees("times true size")
    user.click(user.page["buttons"]["panel (1, 1)"])
    user.sees("Bending moment my (")
    user.do("key", "q")
    assert (user.program.wait(120), user.program.stdout.read()) == (0, "The script goes on.\n")


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux can be without a display.")
def test_with_no_display_the_viewer_says_so():
    environment = {key: value for key, value in os.environ.items() if key != "DISPLAY"}
    done = python("import floors, slabwright; slabwright.view(floors.simple())", env=environment)
    assert "OutputError: There is no display to open the viewer on" in done.stderr
