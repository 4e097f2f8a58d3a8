"""The jar drops unused classes, and must keep all that users reach through XChart and tablesaw."""

import re
import subprocess
from pathlib import Path
from zipfile import ZipFile

import lab

CALLED_BY_USERS = ("org/knowm/xchart/", "tech/tablesaw/")
IN_THE_JDK = ("java/", "javax/", "org/w3c/", "org/xml/")
LEFT_OUT = ("smile/", "org/scilab/")
ENCODE = """
import java.util.List;
import org.knowm.xchart.*;

class Encode {
  public static void main(String[] arguments) throws Exception {
    var chart = QuickChart.getChart("", "t", "I", "I", new double[] {0, 1}, new double[] {1, 2});
    for (var format : VectorGraphicsEncoder.VectorGraphicsFormat.values()) {
      VectorGraphicsEncoder.saveVectorGraphic(chart, "chart", format);
    }
    BitmapEncoder.saveBitmap(chart, "chart", BitmapEncoder.BitmapFormat.PNG);
    GifEncoder.saveGif("chart", List.of(BitmapEncoder.getBufferedImage(chart)));
  }
}
"""


def test_xchart_writes_each_of_its_formats(tmp_path: Path) -> None:
    (tmp_path / "Encode.java").write_text(ENCODE)
    command = [lab.find_java(), "-Djava.awt.headless=true", "-cp", str(lab.JAR), "Encode.java"]
    subprocess.run(command, cwd=tmp_path, check=True)
    marks = {"svg": b"<svg", "eps": b"%!PS", "pdf": b"%PDF", "png": b"PNG", "gif": b"GIF8"}
    for extension, mark in marks.items():
        assert mark in (tmp_path / f"chart.{extension}").read_bytes()[:500]


def named_classes(code: bytes) -> set[str]:
    """The names in a class file's constant pool (JVM specification, 4.4), where tag 1 is text."""
    texts = re.finditer(rb"\x01\x00(.)(?=([a-z]\w*(?:/[\w$]+)+))", code, re.DOTALL)
    names = {text[2][: text[1][0]].decode() for text in texts}
    return {name for name in names if re.search(r"/[A-Z][\w$]*$", name)}


def test_no_class_that_xchart_or_tablesaw_names_is_missing() -> None:
    with ZipFile(lab.JAR) as jar:
        kept = {name.removesuffix(".class") for name in jar.namelist() if name.endswith(".class")}
        callers = [name for name in kept if name.startswith(CALLED_BY_USERS)]
        needed = set().union(*(named_classes(jar.read(f"{name}.class")) for name in callers))
        assert b"org/tblab/" in jar.read("tech/tablesaw/joining/DataFrameJoiner.class")
    assert "com/ibm/icu/text/CharsetDetector" in needed
    assert {name for name in needed - kept if not name.startswith(IN_THE_JDK + LEFT_OUT)} == set()
