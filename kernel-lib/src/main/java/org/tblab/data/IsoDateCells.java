package org.tblab.data;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import javax.xml.stream.XMLEventFactory;
import javax.xml.stream.XMLEventReader;
import javax.xml.stream.XMLEventWriter;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.events.Attribute;
import javax.xml.stream.events.StartElement;
import javax.xml.stream.events.XMLEvent;
import org.tblab.support.Interrupts;

/** Cells that hold a date as ISO text (type d in ECMA-376, 18.18.11), which fastexcel refuses. */
final class IsoDateCells {
  private IsoDateCells() {}

  static boolean caused(Exception failure) {
    return failure instanceof IllegalStateException
        && String.valueOf(failure.getMessage()).endsWith("cell type : d");
  }

  /** Copies the workbook, with these cells marked as text. */
  static void copyAsText(Path workbook, Path copy) throws IOException {
    try (ZipFile zip = new ZipFile(workbook.toFile());
        var out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
      out.setLevel(Deflater.BEST_SPEED);
      for (ZipEntry entry : Collections.list(zip.entries())) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        try (InputStream in = zip.getInputStream(entry)) {
          if (entry.getName().matches("(?i).*sheet.*\\.xml")) {
            retype(in, new BufferedOutputStream(out));
          } else {
            in.transferTo(out);
          }
        }
      }
    } catch (XMLStreamException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private static void retype(InputStream in, OutputStream out)
      throws XMLStreamException, IOException {
    XMLInputFactory input = XMLInputFactory.newDefaultFactory();
    input.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    XMLEventReader reader = input.createXMLEventReader(in);
    XMLEventWriter writer = XMLOutputFactory.newDefaultFactory().createXMLEventWriter(out, "UTF-8");
    XMLEventFactory events = XMLEventFactory.newDefaultFactory();
    while (reader.hasNext()) {
      Interrupts.check();
      XMLEvent event = reader.nextEvent();
      if (event.isStartElement() && event.asStartElement().getName().getLocalPart().equals("c")) {
        writer.add(retyped(event.asStartElement(), events));
      } else if (!event.isStartDocument()) { // It may declare another encoding.
        writer.add(event);
      }
    }
    writer.flush();
    out.flush();
  }

  private static StartElement retyped(StartElement cell, XMLEventFactory events) {
    List<Attribute> attributes = new ArrayList<>();
    cell.getAttributes().forEachRemaining(attributes::add);
    attributes.replaceAll(
        attribute ->
            attribute.getName().getLocalPart().equals("t") && attribute.getValue().equals("d")
                ? events.createAttribute("t", "str")
                : attribute);
    return events.createStartElement(cell.getName(), attributes.iterator(), cell.getNamespaces());
  }
}
