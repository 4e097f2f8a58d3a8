package org.tblab.kernel;

import java.util.List;
import java.util.Map;
import org.tblab.support.Displayable;
import org.tblab.support.TableView;
import tech.tablesaw.api.Table;

/** What a notebook is sent for one value: its forms by MIME type, and their metadata. */
record Output(Map<String, Object> data, Map<String, Object> metadata) {
  static final Output NOTHING = new Output(Map.of(), Map.of());

  /** The types that {@link #of} shows. */
  static final List<Class<?>> TYPES = List.of(Displayable.class, Table.class);

  static Output of(Object value) {
    Object shown = value instanceof Table table ? new TableView(table) : value;
    return html(((Displayable) shown).html(), shown.toString());
  }

  static Output html(String html, String text) {
    return new Output(Map.of("text/html", html, "text/plain", text), Map.of());
  }
}
