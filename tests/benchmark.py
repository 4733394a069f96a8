"""Times and memory on generated yards: python tests/benchmark.py [--sizes 100,1000] [PART...]"""

import argparse
import compileall
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("QT_LOGGING_RULES", "default.warning=false")
FRAMES = 60


def row(size, what, figure):
    print(f"{size:>6} turnouts  {what:<44}{figure}", flush=True)


def median_ms(step, count=FRAMES):
    times = []
    for index in range(count):
        began = time.perf_counter()
        step(index)
        times.append(time.perf_counter() - began)
    return 1000 * statistics.median(times)


def canvas_of(path):
    from PySide6.QtWidgets import QApplication

    from yarddesign.app.window import Window
    from yarddesign.cli import tune_process

    tune_process()
    application = QApplication.instance() or QApplication([])
    window = Window()
    window.canvas.setFixedSize(1920, 1080)
    window.show()
    window.filing.open(path)
    while window.document.checking:
        application.processEvents()
        time.sleep(0.02)
    return window


def frames(size, path):
    """Real mouse events, each followed by its repaint; with checks on, over a large site plan."""
    from big_yard import with_site_plan
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    window = canvas_of(with_site_plan(path))
    canvas, document = window.canvas, window.document
    left, middle = Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton
    name = f"L{size // 50}"  # a lead, with its ladder and crossovers
    grip = document.network.turnouts[f"{name} T1"].frame.point

    def sweep(start):
        def step(index):
            QTest.mouseMove(canvas, start + QPoint(8 + index, index % 3))
            QApplication.processEvents()

        return median_ms(step)

    def zoom(index):
        canvas.zoom(1.25 if index % 8 < 4 else 0.8)
        QApplication.processEvents()

    for view, scale in (("whole yard", None), ("one block", 1.3), ("ties", 14)):
        figures = {}
        for action in ("hover", "zoom", "pan", "drag"):
            canvas.look_at(grip, scale) if scale else canvas.zoom_to_fit()
            document.select([name] if action == "drag" else [])
            QTest.qWait(200)
            at = canvas.view.device(grip).toPoint()
            QTest.mouseMove(canvas, at)
            if action in ("pan", "drag"):
                QTest.mousePress(canvas, middle if action == "pan" else left, pos=at)
            figures[action] = median_ms(zoom) if action == "zoom" else sweep(at)
            if action == "drag":
                assert document.preview
                QTest.keyClick(canvas, Qt.Key.Key_Escape)
            if action in ("pan", "drag"):
                QTest.mouseRelease(canvas, middle if action == "pan" else left, pos=at)
        row(size, f"frames, {view}", "  ".join(f"{key} {ms:.1f}" for key, ms in figures.items()) + " ms")
    document.saved = document.layout
    window.close()


def process(*command):
    """Seconds and peak megabytes of a whole process: the best of a few, where it is short."""
    runs = []
    while len(runs) < 3 and sum(seconds for seconds, _ in runs) < 8:
        began = time.perf_counter()
        child = subprocess.Popen(
            map(str, command), cwd=ROOT, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(child.pid, 0)
        assert status == 0, command
        runs.append((time.perf_counter() - began, usage.ru_maxrss / 1024))
    return min(runs)


def commands(size, path):
    for command, *options in (
        ["report", "--format", "json"],
        ["check"],
        ["stakeout", "--format", "csv"],
        *(["export", "-o", path.with_suffix(suffix)] for suffix in (".dxf", ".xml", ".pdf")),
    ):
        seconds, megabytes = process(sys.executable, "-m", "yarddesign", command, path, *options)
        row(
            size,
            f"{command} {getattr(options[-1], 'suffix', '') if options else ''}",
            f"{seconds:.2f} s  {megabytes:.0f} MB",
        )


STARTING = """
import os, sys, time
began = float(sys.argv[2])
from pathlib import Path
from yarddesign.cli import tune_process
tune_process()
from PySide6.QtWidgets import QApplication
from yarddesign.app.start import first_window
window = first_window()
QApplication.processEvents()
ready = time.time()
window.filing.open(Path(sys.argv[1]))
window.repaint()
print(f"ready {ready - began:.2f} s, file open and drawn {time.time() - ready:.2f} s more", flush=True)
os._exit(0)
"""


def start(size, path):
    command = [sys.executable, "-c", STARTING, path]
    runs = [
        subprocess.run([*command, str(time.time())], cwd=ROOT, capture_output=True, text=True, check=True)
        for _ in range(3)
    ]
    row(size, "window", min(run.stdout.strip() for run in runs))


def dxf(size, path):
    """Against bare ezdxf, given the same entities as plain values."""
    import ezdxf

    import yarddesign
    from yarddesign.formats.output import write_plan
    from yarddesign.network import solve

    if size > 1000:  # it would take a quarter of an hour; `commands` times that export
        return
    network, target = solve(yarddesign.load(path)), path.with_suffix(".dxf")
    ours = median_ms(lambda _: write_plan(target, network), 1)

    def values(entity):
        return {key: value for key, value in entity.dxfattribs().items() if key not in ("handle", "owner")}

    entities = [
        (
            e.dxftype(),
            values(e),
            e.get_points() if e.dxftype() == "LWPOLYLINE" else [values(a) for a in getattr(e, "attribs", ())],
        )
        for e in ezdxf.readfile(target).modelspace()
    ]

    def bare(_):
        document = ezdxf.new("R2018")
        space = document.modelspace()
        for kind, attributes, more in entities:
            entity = space.new_entity(kind, attributes)
            if kind == "LWPOLYLINE":
                entity.set_points(more)
            for each in more if kind == "INSERT" else ():
                entity.add_attrib(each["tag"], each["text"], dxfattribs=each)
        document.saveas(target.with_name("bare.dxf"))

    theirs = median_ms(bare, 1)
    row(
        size,
        f"DXF, {len(entities)} entities",
        f"{ours / 1000:.2f} s, bare ezdxf {theirs / 1000:.2f} s: {ours / theirs:.2f} times",
    )


def repaint(size, path):
    """The whole yard with its grid and labels, against bare QPainter with one path of its center lines."""
    from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPixmap, QPolygonF

    window = canvas_of(path)
    canvas, lines, pixmap = window.canvas, QPainterPath(), QPixmap(1920, 1080)
    canvas.zoom_to_fit()
    canvas.repaint()
    for solved in window.document.network.parts():
        for line in solved.center_lines:
            lines.addPolygon(QPolygonF([canvas.view.device(point) for point in line.points(1.435 / 40)]))

    def bare(_):
        pixmap.fill(QColor("white"))
        with QPainter(pixmap) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.strokePath(lines, QPen(QColor("blue"), 0))

    ours, theirs = (
        median_ms(lambda _: canvas.backdrop.render(canvas.view, canvas.backdrop.look), 15),
        median_ms(bare, 15),
    )
    row(size, "full repaint", f"{ours:.1f} ms, bare QPainter {theirs:.1f} ms: {ours / theirs:.2f} times")
    window.close()


def librecad(size, path):
    """Each reads the yard and writes a PDF of it. They draw different things, so it is only a rough guide."""
    if shutil.which("librecad") and size <= 1000:
        process(sys.executable, "-m", "yarddesign", "export", path, "-o", path.with_suffix(".dxf"))
        seconds, megabytes = process("librecad", "dxf2pdf", "-a", path.with_suffix(".dxf"))
        row(size, "librecad dxf2pdf, on our DXF", f"{seconds:.2f} s  {megabytes:.0f} MB")


PARTS = {each.__name__: each for each in (commands, start, dxf, repaint, frames, librecad)}


def make_yard(size, path):
    from big_yard import big_yard

    import yarddesign

    yarddesign.save(big_yard(size), path)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--sizes", default="100,1000,10000")
    parser.add_argument("--yard", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.yard:
        (make_yard if not options.parts else PARTS[options.parts[0]])(int(options.sizes), options.yard)
        return
    compileall.compile_dir(ROOT / "yarddesign", quiet=1)  # as an installation does
    with tempfile.TemporaryDirectory() as folder:
        os.environ["YARDDESIGN_HOME"] = folder
        for size in options.sizes.split(","):
            # Each in a process of its own, or a child's memory would count its parent's.
            command = [
                sys.executable,
                __file__,
                "--sizes",
                size,
                "--yard",
                Path(folder) / f"yard-{size}.yard",
            ]
            for part in ([], *([each] for each in options.parts or PARTS)):
                subprocess.run(command + part, check=True)


if __name__ == "__main__":
    main()
