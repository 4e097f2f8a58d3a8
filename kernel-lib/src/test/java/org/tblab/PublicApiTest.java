package org.tblab;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tblab.support.Internal;

/** Holds the promise that what works with one release works with every later one. */
class PublicApiTest {
  private static final Pattern OURS = Pattern.compile("org\\.tblab\\.[\\w.$]*\\w");

  @Test
  void theApiIsTheOneThatIsListed() throws IOException {
    List<String> listed = Files.readAllLines(Path.of("api.txt"));
    List<String> actual = signatures();
    Files.write(Files.createDirectories(Path.of("target")).resolve("api.txt"), actual);
    assertThat(actual).as("A released signature must stay").containsAll(listed);
    assertThat(listed)
        .as("Mark it @Internal, or promise it by copying target/api.txt")
        .containsAll(actual);
  }

  @Test
  void noPromisedSignatureNamesAnInternalType() {
    List<String> promised = promisedTypes().map(Class::getName).toList();
    for (String signature : signatures()) {
      String withoutMethodName = signature.replaceFirst("[\\w.$]+\\(", "(");
      assertThat(OURS.matcher(withoutMethodName).results().map(MatchResult::group))
          .as(signature)
          .allMatch(promised::contains);
    }
  }

  private static Stream<Class<?>> promisedTypes() {
    return ArchitectureTest.LIBRARY.stream()
        .<Class<?>>map(JavaClass::reflect)
        .filter(PublicApiTest::isPromised);
  }

  private static boolean isPromised(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && !type.isAnnotationPresent(Internal.class)
        && !type.equals(Internal.class)
        && (type.getEnclosingClass() == null || isPromised(type.getEnclosingClass()));
  }

  private static List<String> signatures() {
    List<String> lines = new ArrayList<>();
    for (Class<?> type : promisedTypes().toList()) {
      lines.add("type " + type.getName());
      Stream.<Executable>concat(
              Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
          .filter(m -> Modifier.isPublic(m.getModifiers()) && !m.isSynthetic())
          .filter(m -> !m.isAnnotationPresent(Internal.class))
          .filter(m -> !List.of("toString", "equals", "hashCode").contains(m.getName()))
          .forEach(
              m ->
                  lines.add(
                      m.toGenericString()
                          .replaceAll("\\b(public|final|abstract) |java\\.lang\\.", "")));
      Stream.of(type.getDeclaredFields())
          .filter(field -> Modifier.isPublic(field.getModifiers()))
          .filter(field -> !field.isAnnotationPresent(Internal.class))
          .map(Field::getName)
          .forEach(name -> lines.add("field " + name + " of " + type.getName()));
    }
    return lines.stream().sorted().toList();
  }
}
