"""Times and memory on generated yards: python tests/benchmark.py [--sizes 100,1000] [PART...]"""

import argparse
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
FRAMES = 40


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
    """Real mouse events, each followed by the repaint that it asks for."""
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    window = canvas_of(path)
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


PARTS = {"frames": frames}


def main():
    from big_yard import big_yard

    import yarddesign

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--sizes", default="100,1000,10000")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["YARDDESIGN_HOME"] = folder
        for size in map(int, options.sizes.split(",")):
            path = Path(folder) / f"yard-{size}.yard"
            yarddesign.save(big_yard(size), path)
            for part in options.parts or PARTS:
                PARTS[part](size, path)


if __name__ == "__main__":
    main()
