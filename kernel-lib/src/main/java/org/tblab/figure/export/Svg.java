package org.tblab.figure.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.Dimension;
import java.awt.Font;
import java.awt.Graphics;
import java.awt.image.RenderedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.apache.batik.svggen.ImageHandlerBase64Encoder;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.tblab.figure.style.Fonts;
import org.tblab.figure.style.Label;
import org.tblab.support.Internal;
import org.tblab.support.Numbers;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** A chart as SVG, through Batik, with its text as text. */
@Internal
public final class Svg {
  private static final String NAMESPACE = "http://www.w3.org/2000/svg";
  private static final String SANS = "Arial, 'Liberation Sans', Helvetica, sans-serif";
  private static final String SERIF = "'Times New Roman', 'Liberation Serif', Times, serif";

  private Svg() {}

  public static byte[] of(Page page) {
    try {
      Document document =
          DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder().newDocument();
      SVGGeneratorContext context = SVGGeneratorContext.createDefault(document);
      context.setComment(null);
      context.setPrecision(3);
      context.setImageHandler(new EmbeddedImages());
      Canvas canvas = new Canvas(context);
      canvas.setSVGCanvasSize(new Dimension(page.width(), page.height()));
      page.paint(canvas);
      Element root = canvas.getRoot();
      finish(root, page);
      StringWriter text = new StringWriter();
      TransformerFactory.newDefaultInstance()
          .newTransformer()
          .transform(new DOMSource(root), new StreamResult(text));
      return text.toString().getBytes(UTF_8);
    } catch (ParserConfigurationException | TransformerException e) {
      throw new IllegalStateException("The SVG could not be written: " + e.getMessage(), e);
    }
  }

  private static void finish(Element root, Page page) {
    root.setAttribute("width", Numbers.brief(page.inches() * Page.CENTIMETRES_AN_INCH) + "cm");
    root.setAttribute("height", Numbers.brief(page.inchesTall() * Page.CENTIMETRES_AN_INCH) + "cm");
    root.setAttribute("viewBox", "0 0 " + page.width() + " " + page.height());
    root.setAttribute("role", "img");
    Element title = root.getOwnerDocument().createElementNS(NAMESPACE, "title");
    title.setTextContent(Label.printable(AltText.of(page.chart())));
    root.insertBefore(title, root.getFirstChild());
    NodeList elements = root.getElementsByTagName("*");
    for (int i = 0, count = elements.getLength(); i < count; i++) {
      Element element = (Element) elements.item(i);
      String family = element.getAttribute("font-family");
      if (family.contains(Fonts.FAMILY)) {
        element.setAttribute("font-family", family.contains("Serif") ? SERIF : SANS);
      }
    }
  }

  /** Batik takes a font's slant and weight from its style, which a font from a file lacks. */
  private static final class Canvas extends SVGGraphics2D {
    Canvas(SVGGeneratorContext context) {
      super(context, false);
    }

    Canvas(Canvas other) {
      super(other);
    }

    @Override
    public Graphics create() {
      return new Canvas(this);
    }

    @Override
    public void drawString(String text, float x, float y) {
      Font font = getFont();
      if (Fonts.isBundled(font)) {
        setFont(font.deriveFont(font.getStyle() | Fonts.face(font).style()));
      }
      super.drawString(text, x, y);
      setFont(font);
    }
  }

  private static final class EmbeddedImages extends ImageHandlerBase64Encoder {
    @Override
    public void encodeImage(RenderedImage image, OutputStream out) {
      try {
        ImageIO.write(image, "png", out);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
