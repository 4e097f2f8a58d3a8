package org.tblab.figure.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.tblab.figure.Figures.diagram;
import static org.tblab.figure.Figures.panels;
import static org.tblab.figure.Figures.plot;
import static org.tblab.figure.Figures.save;
import static org.tblab.figure.SampleFigures.SIR;
import static org.tblab.figure.SampleFigures.image;
import static org.tblab.figure.SampleFigures.run;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.internal.chartpart.IChart;
import org.tblab.figure.Figure;
import org.tblab.simulation.Axis;
import org.tblab.support.Feedback;
import org.w3c.dom.Document;
import tech.tablesaw.api.Table;

class SaveTest {
  private static final String TITLE = "<script>&amp; ]]> \"text\"";

  @TempDir Path folder;

  private static Figure figure() {
    return panels(run(Axis.of("beta", 0.2, 0.3)), "S", "I").title(TITLE);
  }

  @Test
  void svgKeepsTextAsTextAndLinesAsPaths() throws Exception {
    Path file = save(figure(), folder.resolve("new folder/figure.SVG"));
    Document svg = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile());
    assertThat(svg.getElementsByTagName("title").item(0).getTextContent()).startsWith(TITLE);
    assertThat(
            svg.getElementsByTagName("script").getLength()
                + svg.getElementsByTagName("image").getLength())
        .isZero();
    assertThat(Files.readString(file))
        .contains(">Time (days)</text>", ">β</text>", "Times New Roman")
        .doesNotContain("TB Lab");
  }

  @Test
  void pdfKeepsTextAsText() throws IOException {
    try (PDDocument pdf = Loader.loadPDF(save(figure(), folder.resolve("figure.pdf")).toFile())) {
      assertThat(new PDFTextStripper().getText(pdf)).contains("<script>&amp;", "Time (days)", "β");
      assertThat(pdf.getPage(0).getMediaBox().getWidth()).isEqualTo(0.75f * figure().getWidth());
    }
  }

  @Test
  void pngIsDenseEnoughForPrint() throws IOException {
    BufferedImage image = ImageIO.read(save(diagram(SIR), folder.resolve("figure.png")).toFile());
    assertThat(image.getWidth()).isEqualTo(4 * diagram(SIR).getWidth());
    assertThat(image.getRGB(0, 0)).isEqualTo(Color.WHITE.getRGB());
    byte[] png = Files.readAllBytes(folder.resolve("figure.png"));
    int resolution = new String(png, StandardCharsets.ISO_8859_1).indexOf("pHYs") + 4;
    assertThat(ByteBuffer.wrap(png).getInt(resolution)).isEqualTo(15118); // 384 / 0.0254 a metre.
  }

  @Test
  void namesTheFormats() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> save(figure(), folder.resolve("figure.jpg")))
        .withMessageContaining(".png, .svg or .pdf");
  }

  @Test
  void panelsTakeAUsersOwnChartAndLeaveItsSize() {
    CategoryChart own = new CategoryChart(600, 500);
    own.addSeries("cases", List.of("north", "south"), List.of(3, 4));
    Figure figure = panels(List.of(plot(run(), "I"), own));
    assertThat(Pictures.of(figure).alt()).contains("(a) Chart of Infectious", "(b) Chart of cases");
    assertThat(own.getWidth()).isEqualTo(600);
    Table data = Pictures.data(figure);
    assertThat(
            data.where(data.stringColumn("panel").isEqualTo("(b)"))
                .doubleColumn("y")
                .asDoubleArray())
        .containsExactly(3, 4);
  }

  @Test
  void eachFormatRecordsTheWidthInCentimetres() throws IOException {
    // 12.7 cm is 5 inches: 1500 dots at 300 an inch, and 360 points.
    for (IChart chart : List.of(figure(), diagram(SIR), plot(run()))) {
      assertThat(ImageIO.read(save(chart, folder.resolve("a.png"), 12.7, 300).toFile()).getWidth())
          .isEqualTo(1500);
      assertThat(Files.readString(save(chart, folder.resolve("a.svg"), 12.7, 300)))
          .contains("width=\"12.7cm\"");
      try (PDDocument pdf =
          Loader.loadPDF(save(chart, folder.resolve("a.pdf"), 12.7, 300).toFile())) {
        assertThat(pdf.getPage(0).getMediaBox().getWidth()).isBetween(359.99f, 360.01f);
      }
    }
  }

  @Test
  void aNarrowFigureIsLaidOutAgainOrSaysWhyNot() {
    Figure chain =
        diagram(SIR.plus("compartment A = 0\ncompartment B = 0\nR -> A : R\nA -> B : A"));
    try (Feedback.Diversion said = Feedback.divert()) {
      for (IChart chart : List.of(figure(), chain, panels(List.of(chain, plot(run()))))) {
        Page page = Page.of(chart, 8.5);
        assertThat(chart.getWidth()).isGreaterThan(600);
        assertThat(11 * 72 * page.inches() / page.width())
            .as("points of an 11-pixel text")
            .isGreaterThanOrEqualTo(7);
      }
      assertThat(said.notices()).isEmpty();
      Page.of(
          diagram(
              SIR.plus("compartment Hospitalised_patients = 0\nI -> Hospitalised_patients : I")),
          4);
      assertThat(said.notices()).anyMatch(text -> text.contains("is shrunk"));
    }
  }
}
