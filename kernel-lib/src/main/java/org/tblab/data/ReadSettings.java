package org.tblab.data;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.tblab.calendar.DateOrder;
import org.tblab.calendar.Numbering;

/**
 * One reading of one file: what the user settled (null where they did not), and what to tell them.
 */
final class ReadSettings {
  @Nullable Charset encoding;
  @Nullable Character separator;
  @Nullable DecimalMark decimalMark;
  @Nullable DateOrder dateOrder;
  @Nullable String sheet;
  @Nullable Integer headerLine;
  @Nullable Integer firstHeaderLine;
  @Nullable Integer lastLine;
  final Set<Integer> skipped = new HashSet<>();
  final Set<String> missing = new HashSet<>();
  final Set<String> textColumns = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  final Set<String> dateColumns = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  final Map<String, Numbering> numberings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  final List<String> remarks = new ArrayList<>();
  final String file;

  ReadSettings(String file, ReadOption... options) {
    this.file = file;
    for (ReadOption option : options) {
      option.applyTo(this);
    }
  }

  /** Notes something that was assumed or left out. */
  void remark(String text) {
    remarks.add(text);
  }

  IllegalArgumentException refusal(String cause) {
    return new IllegalArgumentException("Cannot read " + file + ". " + cause);
  }
}
