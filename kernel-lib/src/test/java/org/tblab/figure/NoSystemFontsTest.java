package org.tblab.figure;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.PieChart;
import org.tblab.figure.export.Pictures;

/** A slim Linux image, imitated by a second JVM whose fontconfig knows no fonts. */
@EnabledOnOs(OS.LINUX)
class NoSystemFontsTest {
  @Test
  void greekLooksTheSameAsWithSystemFonts(@TempDir Path folder) throws Exception {
    Path picture = folder.resolve("figure.png");
    Path log = folder.resolve("log");
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-Djava.awt.headless=true",
            "-Duser.home=" + folder,
            "-cp",
            System.getProperty("java.class.path"),
            Draw.class.getName(),
            picture.toString());
    java.environment()
        .put(
            "FONTCONFIG_FILE",
            Files.writeString(folder.resolve("fonts.conf"), "<fontconfig/>").toString());
    int status = java.redirectErrorStream(true).redirectOutput(log.toFile()).start().waitFor();
    assertThat(log).isEmptyFile();
    assertThat(status).isZero();
    assertThat(picture).hasBinaryContent(Draw.greek());
  }

  static final class Draw {
    private Draw() {}

    static byte[] greek() {
      return Pictures.of(Figures.diagram(SampleFigures.SIR).title("Λ and ϑ")).png();
    }

    public static void main(String[] args) throws Exception {
      Files.write(Path.of(args[0]), greek());
      PieChart own = new PieChart(200, 200); // It asks for the system's fonts.
      own.addSeries("β", 1);
      Pictures.of(own);
    }
  }
}
