"""Make the README's picture of the app. Run it as `python -m docs.make_app_picture`; it needs Chromium."""

import io
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image, ImageOps

from tests.app.driving import User, new_browser, running

EXAM = """title = "Midterm 2"
course = "Structures I"
seed = "picture"
scan = true
problems = [{ template = "gerber/two_span", working = 4 }, { template = "overhang/tip_load" }]
"""

if __name__ == "__main__":
    with TemporaryDirectory() as folder, new_browser() as browser, running(folder) as (_, address):
        Path(folder, "exam.toml").write_text(EXAM)
        browser.set_window_size(1280, 920)
        browser.get(address)
        user = User(browser)
        user.click("Midterm 2")
        user.pictures("#pictures")
        browser.execute_script("scrollTo(0, 0); document.getElementById('pictures').scrollTo(0, 0)")
        picture = Image.open(io.BytesIO(browser.get_screenshot_as_png())).convert("RGB")
    ImageOps.expand(picture, 1, "#c4c8ce").quantize(128).save(
        Path(__file__).with_name("app.png"), optimize=True
    )
