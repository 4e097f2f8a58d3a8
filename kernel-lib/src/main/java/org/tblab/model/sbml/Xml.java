package org.tblab.model.sbml;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.tblab.support.Interrupts;

/**
 * An XML element.
 *
 * @param namespace empty, in one that is to be written, for that of its parent
 * @param attributes one from another namespace has that before its name, with a space between
 * @param text its own text, with a space where a child stood
 */
record Xml(
    String namespace,
    String name,
    Map<String, String> attributes,
    List<Xml> children,
    String text) {
  /** Elements are read by recursion, so their depth must stay well within a thread's stack. */
  static final int MAX_DEPTH = 400;

  private static final Pattern NOT_XML =
      Pattern.compile("[^\\t\\n\\r -\\uD7FF\\uE000-\\uFFFD\\x{10000}-\\x{10FFFF}]");

  /** An element to be written, with each attribute's name and value. Empty values are left out. */
  static Xml of(String name, String... attributes) {
    Map<String, String> given = new LinkedHashMap<>();
    for (int i = 0; i < attributes.length; i += 2) {
      if (!attributes[i + 1].isEmpty()) {
        given.put(attributes[i], attributes[i + 1]);
      }
    }
    return new Xml("", name, given, List.of(), "");
  }

  Xml in(String uri) {
    return new Xml(uri, name, attributes, children, text);
  }

  Xml withText(String words) {
    return new Xml(namespace, name, attributes, children, words);
  }

  Xml with(Xml... more) {
    return with(List.of(more));
  }

  Xml with(List<Xml> more) {
    List<Xml> all = new ArrayList<>(children);
    all.addAll(more);
    return new Xml(namespace, name, attributes, all, text);
  }

  /** With a child that holds these, unless there are none. */
  Xml withList(String list, List<Xml> items) {
    return items.isEmpty() ? this : with(of(list).with(items));
  }

  /** An attribute, or empty. */
  String get(String attribute) {
    return attributes.getOrDefault(attribute, "").strip();
  }

  boolean flag(String attribute, boolean otherwise) {
    return switch (get(attribute)) {
      case "" -> otherwise;
      case "true", "1" -> true;
      case "false", "0" -> false;
      default -> throw Sbml.invalid("`%s` is neither true nor false".formatted(attribute));
    };
  }

  Optional<Xml> child(String wanted) {
    return children.stream().filter(child -> child.name.equals(wanted)).findFirst();
  }

  /** The children without notes and annotations. */
  List<Xml> content() {
    return children.stream()
        .filter(child -> !child.name.equals("notes") && !child.name.startsWith("annotation"))
        .toList();
  }

  /** What a child such as {@code listOfSpecies} holds. */
  List<Xml> list(String list) {
    return children.stream()
        .filter(child -> child.name.equals(list))
        .flatMap(child -> child.content().stream())
        .toList();
  }

  static Xml parse(String document) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // These differ between JDKs, and the newest count each &lt;. Our own limits take their place.
    for (String limit :
        List.of("maxElementDepth", "totalEntitySizeLimit", "maxGeneralEntitySizeLimit")) {
      factory.setProperty("http://www.oracle.com/xml/jaxp/properties/" + limit, "0");
    }
    try {
      XMLStreamReader in = factory.createXMLStreamReader(new StringReader(document));
      while (in.next() != XMLStreamConstants.START_ELEMENT) {
        if (in.getEventType() == XMLStreamConstants.DTD) {
          throw Sbml.unsupported("a DTD (`<!DOCTYPE …>`)");
        }
      }
      Xml root = element(in, 1);
      while (in.hasNext()) {
        in.next();
      }
      return root;
    } catch (XMLStreamException e) {
      String why = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
      String line = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNumber();
      throw new IllegalArgumentException("The XML is broken" + line + ": " + why, e);
    }
  }

  private static Xml element(XMLStreamReader in, int depth) throws XMLStreamException {
    Interrupts.check();
    if (depth > MAX_DEPTH) {
      throw Sbml.unsupported("elements nested more than " + MAX_DEPTH + " deep");
    }
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int i = 0; i < in.getAttributeCount(); i++) {
      String uri = Objects.requireNonNullElse(in.getAttributeNamespace(i), "");
      attributes.put((uri + " " + in.getAttributeLocalName(i)).strip(), in.getAttributeValue(i));
    }
    List<Xml> children = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    while (in.next() != XMLStreamConstants.END_ELEMENT) {
      if (in.isStartElement()) {
        children.add(element(in, depth + 1));
        text.append(' ');
      } else if (in.hasText() && in.getEventType() != XMLStreamConstants.COMMENT) {
        text.append(in.getText());
      }
    }
    return new Xml(
        Objects.requireNonNullElse(in.getNamespaceURI(), ""),
        in.getLocalName(),
        attributes.isEmpty() ? Map.of() : attributes,
        List.copyOf(children),
        text.toString().strip());
  }

  String document() {
    StringBuilder out = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    write(out, "\n");
    return out.append('\n').toString();
  }

  /** A formula stays on one line, or its indentation would be most of the file. */
  private void write(StringBuilder out, String indent) {
    out.append(indent).append('<').append(name);
    out.append(namespace.isEmpty() ? "" : " xmlns=\"" + namespace + '"');
    attributes.forEach(
        (key, value) ->
            out.append(" %s=\"%s\"".formatted(key, escaped(value).replace("\"", "&quot;"))));
    if (children.isEmpty() && text.isEmpty()) {
      out.append("/>");
      return;
    }
    out.append('>').append(escaped(text));
    boolean inline = indent.isEmpty() || name.equals("math") || children.isEmpty();
    for (Xml child : children) {
      child.write(out, inline ? "" : indent + "  ");
    }
    out.append(inline ? "" : indent).append("</").append(name).append('>');
  }

  private static String escaped(String text) {
    return NOT_XML
        .matcher(text)
        .replaceAll("\uFFFD")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }
}
