"""Make the picture of a sheet and its worked solution. Needs pdftoppm."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image, ImageOps

EXAM = """title = "Midterm 2"
course = "Structural Analysis"
seed = "picture"
[[problems]]
template = "gerber/two_span"
"""


def main(folder: Path) -> None:
    (folder / "exam.toml").write_text(EXAM)
    (folder / "roster.csv").write_text("id,name\n00417,Ana Lee\n")
    build = ["build", "exam.toml", "--roster", "roster.csv", "--out", ".", "--solutions", "--engine", "typst"]
    subprocess.run([sys.executable, "-m", "gradekit", *build], cwd=folder, check=True)
    for name, last in (("sheets", "1"), ("solutions", "3")):
        subprocess.run(
            ["pdftoppm", "-gray", "-r", "170", "-l", last, f"{name}.pdf", name], cwd=folder, check=True
        )
    pages = [ImageOps.expand(Image.open(path).reduce(2), 3, 190) for path in sorted(folder.glob("*.pgm"))]
    picture = Image.new("L", (sum(page.width for page in pages), pages[0].height))
    for index, page in enumerate(pages):
        picture.paste(page, (index * page.width, 0))
    picture.save(Path(__file__).with_name("pages.png"), optimize=True)


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        main(Path(name))
