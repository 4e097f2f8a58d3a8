package org.tblab.model.strata;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.tblab.Lab;
import org.tblab.model.Model;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class ContactsTest {
  private static final Table CONTACTS = Lab.readTable("../notebooks/data/indonesia-contacts.csv");
  private static final Table PEOPLE = Lab.readTable("../notebooks/data/indonesia-population.csv");

  static final Model SIR =
      Model.parse(
              """
              strata age = %s
              compartment S = ?
              compartment I = 16
              compartment R = 0
              parameter C[age, age] = ?
              parameter q = 0.03
              let N = S + I + R
              S => I : q*S*mix(C, I/N)
              I -> R : 0.25*I
              """
                  .formatted(String.join(", ", CONTACTS.stringColumn(0).asList())))
          .with("S", PEOPLE);

  /** The dominant eigenvalue is NumPy's. */
  @Test
  void r0IsInProportionToTheDominantEigenvalue() {
    assertThat(Lab.r0(SIR.with("C", CONTACTS))).isCloseTo(0.12 * 18.69663671, within(1e-6));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Lab.r0(SIR))
        .withMessageContaining("Parameters: `C`.");
  }

  @Test
  void theRowIsThePersonsWhateverTheOrderOfTheFile() {
    Model m = SIR.with("C", CONTACTS.sortDescendingOn("75+"));
    assertThat(m.value("C[0-4, 5-9]")).isEqualTo(1.2125924);
    assertThat(Model.parse(m.text())).isEqualTo(m);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> StratificationTest.SMEAR.with("C", CONTACTS))
        .withMessageContainingAll("must be labelled 0-4, 5-14, 15+", "`mergeAges`");
  }

  @Test
  void readsBandsAsRWritesThem() {
    Table people =
        Table.create(
            StringColumn.create("age", "[0,5)", "[5,15)", "[15,Inf)"),
            DoubleColumn.create("people", 10, 30, 60));
    assertThat(StratificationTest.SMEAR.with("S[age]", people).value("S[5-14]")).isEqualTo(30);
  }

  /** Worked by hand. */
  @Test
  void mergesBandsAndMakesThemReciprocal() {
    StringColumn bands = StringColumn.create("age", "0-4", "5-14", "15+");
    Table people = Table.create(bands, DoubleColumn.create("people", 10, 30, 60));
    Table contacts =
        Table.create(
            bands,
            DoubleColumn.create("0-4", 2, 1, 0.5),
            DoubleColumn.create("5-14", 2, 11, 2),
            DoubleColumn.create("15+", 7, 6, 13));
    Table merged = Lab.mergeAges(contacts, people, 0, 15);
    assertThat(merged.doubleColumn("0-14").asDoubleArray()).containsExactly(10, 2.5);
    assertThat(merged.doubleColumn("15+").asDoubleArray()).containsExactly(6.25, 13);
    Table even = Lab.reciprocal(merged, Lab.mergeAges(people, 0, 15));
    assertThat(even.doubleColumn("15+").getDouble(0)).isEqualTo(5);
    assertThat(even.doubleColumn("0-14").getDouble(1)).isCloseTo(10.0 / 3, within(1e-14));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Lab.mergeAges(contacts, people, 0, 10))
        .withMessageContaining("cannot be split");
  }
}
