package org.tblab.figure.style;

import java.awt.Font;
import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tblab.figure.style.Label.Run;
import org.tblab.support.Internal;

/** Text broken into lines that fit a width. What does not fit the last line ends in "…". */
@Internal
public record Paragraph(List<Label> lines, Font font) {
  /** The height of a line, as a multiple of the font's size. */
  public static final double LEADING = 1.25;

  /** Characters beyond these are not measured: no figure could show them. */
  private static final int LONGEST = 20_000;

  /** Where a word that is too long for a line may break. */
  private static final String JOINTS = " -_·/" + Label.TIMES;

  public static Paragraph of(@Nullable String text, Font font, double width, int maxLines) {
    List<Label> lines = new ArrayList<>();
    String shown = text == null ? "" : text.substring(0, Math.min(text.length(), LONGEST));
    shown.strip().lines().forEach(line -> wrap(Label.of(line), font, width, lines));
    if (lines.size() > maxLines) {
      List<Run> last = new ArrayList<>(lines.get(maxLines - 1).runs());
      last.add(new Run("…", false, 0));
      lines.set(maxLines - 1, new Label(last));
    }
    return new Paragraph(lines.subList(0, Math.min(maxLines, lines.size())), font);
  }

  private static void wrap(Label label, Font font, double width, List<Label> lines) {
    if (label.width(font) <= width) {
      lines.add(label);
      return;
    }
    List<Run> letters = new ArrayList<>();
    for (Run run : label.runs()) {
      run.text()
          .codePoints()
          .forEach(c -> letters.add(new Run(Character.toString(c), run.italic(), run.rise())));
    }
    int start = 0;
    while (start < letters.size()) {
      int end = lineEnd(letters, start, font, width);
      lines.add(new Label(letters.subList(start, end)));
      start = end < letters.size() && letters.get(end).text().equals(" ") ? end + 1 : end;
    }
  }

  /** Breaks at the last space that fits, failing that at a joint, failing that anywhere. */
  private static int lineEnd(List<Run> letters, int start, Font font, double width) {
    int space = 0;
    int gap = 0;
    double used = 0;
    for (int i = start; i < letters.size(); i++) {
      Run letter = letters.get(i);
      space =
          letter.text().equals(" ") && !isEquals(letters, i - 1) && !isEquals(letters, i + 1)
              ? i
              : space;
      gap = i > start && JOINTS.contains(letters.get(i - 1).text()) ? i : gap;
      used += Fonts.width(letter.font(font), letter.text());
      if (used > width && i > start) {
        return space > start ? space : gap > start ? gap : i;
      }
    }
    return letters.size();
  }

  private static boolean isEquals(List<Run> letters, int at) {
    return at >= 0 && at < letters.size() && letters.get(at).text().equals("=");
  }

  public double width() {
    return lines.stream().mapToDouble(line -> line.width(font)).max().orElse(0);
  }

  public double height() {
    return lines.size() * lineHeight();
  }

  public double lineHeight() {
    return LEADING * font.getSize2D();
  }

  public void draw(Graphics2D g, double x, double top, double alignment) {
    for (int i = 0; i < lines.size(); i++) {
      lines.get(i).draw(g, font, x, top + (i + 0.5) * lineHeight(), alignment);
    }
  }

  /** Draws reading upwards, centred on {@code y}. A lone symbol stays level. */
  public void drawUpright(Graphics2D g, double left, double y) {
    if (width() < height()) {
      draw(g, left + height() / 2, y - height() / 2, Label.CENTRE);
      return;
    }
    Graphics2D turned = (Graphics2D) g.create();
    turned.translate(left, y);
    turned.rotate(-Math.PI / 2);
    draw(turned, 0, 0, Label.CENTRE);
    turned.dispose();
  }
}
