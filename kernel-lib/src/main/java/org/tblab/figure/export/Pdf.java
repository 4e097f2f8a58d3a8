package org.tblab.figure.export;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2DFontTextDrawer;
import java.awt.Font;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.EnumMap;
import java.util.Map;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.util.Matrix;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.internal.chartpart.IChart;
import org.tblab.figure.style.Fonts;
import org.tblab.support.Internal;

/** A chart as a PDF page of its own size, with the bundled font embedded. */
@Internal
public final class Pdf {
  private static final float POINTS_AN_INCH = 72;

  private Pdf() {}

  public static byte[] of(Page drawn) throws IOException {
    IChart chart = drawn.chart();
    float scale = (float) (POINTS_AN_INCH * drawn.inches() / drawn.width());
    try (PDDocument document = new PDDocument();
        EmbeddedFonts fonts = new EmbeddedFonts()) {
      PdfBoxGraphics2D g = new PdfBoxGraphics2D(document, drawn.width(), drawn.height());
      g.setFontTextDrawer(fonts);
      Fonts.noticingMissing(() -> drawn.paint(g));
      g.dispose();
      PDPage page = new PDPage(new PDRectangle(scale * drawn.width(), scale * drawn.height()));
      document.addPage(page);
      try (PDPageContentStream content = new PDPageContentStream(document, page)) {
        content.transform(Matrix.getScaleInstance(scale, scale));
        content.drawForm(g.getXFormObject());
      }
      document.getDocumentInformation().setTitle(chart.getTitle());
      document.getDocumentInformation().setSubject(AltText.of(chart));
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      document.save(out);
      return out.toByteArray();
    }
  }

  /** Text in any other font becomes outlines. */
  private static final class EmbeddedFonts extends PdfBoxGraphics2DFontTextDrawer {
    private final Map<Fonts.Face, PDFont> embedded = new EnumMap<>(Fonts.Face.class);

    @Override
    protected boolean hasDynamicFontMapping() {
      return true;
    }

    @Override
    protected @Nullable PDFont mapFont(Font font, IFontTextDrawerEnv env) throws IOException {
      if (!Fonts.isBundled(font) || !font.isPlain()) {
        return null;
      }
      Fonts.Face face = Fonts.face(font);
      if (!embedded.containsKey(face)) {
        try (InputStream in = face.open()) {
          embedded.put(face, PDType0Font.load(env.getDocument(), in));
        }
      }
      return embedded.get(face);
    }
  }
}
