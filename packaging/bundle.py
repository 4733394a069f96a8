"""Build the stand-alone application into dist/: pip install ".[bundle]", then python packaging/bundle.py"""

import importlib.metadata
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"


def carried(name: str, found: dict[str, importlib.metadata.Distribution]) -> None:
    """That library and all that it needs, less the extras."""
    try:
        library = importlib.metadata.distribution(name)
    except importlib.metadata.PackageNotFoundError:  # it is for another system
        return
    if found.setdefault(library.name, library) is library:
        for need in (need for need in library.requires or () if "extra ==" not in need):
            carried(re.split(r"[^\w.-]", need)[0], found)


def write_notices(folder: Path) -> None:
    """Each library's version and its own license files, as they are installed."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    libraries: dict[str, importlib.metadata.Distribution] = {}
    carried("yarddesign", libraries)
    for name, library in libraries.items():
        for file in library.files or ():
            if re.match(r"(?i)(licen[sc]e|copying|notice)", file.name) and Path(str(file.locate())).is_file():
                target = folder / name / "-".join(part for part in file.parts[1:] if part != "licenses")
                target.parent.mkdir(exist_ok=True)
                shutil.copy(str(file.locate()), target)
    for text in (Path(os.__file__).with_name("LICENSE.txt"), Path(sys.base_prefix) / "LICENSE.txt"):
        if text.is_file():
            shutil.copy(text, folder / "Python.txt")
    for text in (HERE / "licenses").iterdir():
        shutil.copy(text, folder)
    versions = "".join(f"- {name} {library.version}\n" for name, library in sorted(libraries.items()))
    notices = (HERE / "NOTICES.md").read_text("utf-8")
    (folder / "NOTICES.md").write_text(
        f"{notices}\n## Versions\n\n- Python {sys.version.split()[0]}\n{versions}", "utf-8"
    )


def write_icon() -> None:
    from PySide6.QtGui import QGuiApplication, QIcon

    application = QGuiApplication(["bundle", "-platform", "offscreen"])
    suffix = {"win32": "ico", "darwin": "icns"}.get(sys.platform, "png")
    if not QIcon(str(ROOT / "resources" / "icon.svg")).pixmap(256, 256).save(str(BUILD / f"icon.{suffix}")):
        sys.exit(f"Qt cannot write an icon as .{suffix}")
    application.shutdown()


def main() -> None:
    write_notices(BUILD / "notices")
    write_icon()
    places = ["--distpath", str(DIST), "--workpath", str(BUILD)]
    subprocess.run(
        [sys.executable, "-m", "PyInstaller", "--noconfirm", *places, str(HERE / "yarddesign.spec")],
        check=True,
    )
    shutil.copytree(BUILD / "notices", DIST / "yarddesign" / "notices")
    if sys.platform.startswith("linux"):
        shutil.copytree(HERE / "linux", DIST / "yarddesign", dirs_exist_ok=True)
    print(f"Built {DIST / 'yarddesign'}")


if __name__ == "__main__":
    main()
