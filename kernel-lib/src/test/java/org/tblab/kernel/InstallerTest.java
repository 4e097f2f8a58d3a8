package org.tblab.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tblab.model.StatementParser;

class InstallerTest {
  /** The folders are those of {@code jupyter_core.paths.jupyter_data_dir}. */
  @ParameterizedTest
  @CsvSource({
    "Linux,      UNRELATED,        home/.local/share/jupyter",
    "Linux,      XDG_DATA_HOME,    set/jupyter",
    "Mac OS X,   XDG_DATA_HOME,    home/Library/Jupyter",
    "Windows 11, APPDATA,          set/jupyter",
    "Windows 11, JUPYTER_DATA_DIR, set"
  })
  void installsWhereJupyterLooks(String os, String variable, String expected) {
    assertThat(Installer.userDataDirectory(os, Path.of("home"), Map.of(variable, "set")))
        .isEqualTo(Path.of(expected));
  }

  @Test
  void theExtensionColoursEveryWordWithinAStatement(@TempDir Path data) throws IOException {
    Installer.installExtension(data);
    String script = Files.readString(data.resolve("labextensions/tblab/static/remoteEntry.js"));
    assertThat(StatementParser.innerWords())
        .allSatisfy(word -> assertThat(script).containsPattern("_WORD = .*[(|]" + word + "[|)]"));
  }

  @Test
  void aHeapSizeBecomesAJvmOption() {
    assertThat(KernelCommand.heapOption("2G")).isEqualTo("-Xmx2048m");
    assertThat(KernelCommand.heapOption("1200MB")).isEqualTo("-Xmx1200m");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1200", "1.5g", "8m", "-1g", "lots"})
  void aHeapSizeThatWouldStopTheKernelIsRefused(String size) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> KernelCommand.heapOption(size))
        .withMessageContaining("such as 1200m");
  }
}
