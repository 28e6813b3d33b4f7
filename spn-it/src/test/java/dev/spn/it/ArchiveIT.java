package dev.spn.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
class ArchiveIT {
  @TempDir Path scratch;

  @Test
  void itRunsTheMainJobThroughALinkWithOnlyARuntime() throws Exception {
    Path runtime = scratch.resolve("jre");
    assertThat(
            ToolProvider.findFirst("jlink")
                .orElseThrow()
                .run(
                    System.out,
                    System.err,
                    "--add-modules",
                    "java.se,jdk.unsupported",
                    "--output",
                    runtime.toString()))
        .isZero();
    Installation spn = new Installation(scratch).with("JAVA_HOME", runtime);
    Path link =
        Files.createSymbolicLink(
            scratch.resolve("spn"), scratch.relativize(spn.home.resolve("bin/spn")));

    Installation.Ended run =
        spn.run(link.toString(), "solve", spn.example("manufacturing.spn"), "-p", "k=5");

    assertThat(runtime.resolve("bin/javac")).doesNotExist();
    assertThat(run.status()).isZero();
    assertThat(run.output()).startsWith("manufacturing").contains("6.359304164").hasLineCount(5);
    assertThat(spn.spn("simulate", spn.example("formats/pumps.xpn"))).contains("confidence");
  }

  @Test
  void sparkIsLeftOutAndNamed() throws Exception {
    Installation spn = new Installation(scratch);

    Installation.Ended run =
        spn.run(
            spn.home.resolve("bin/spn").toString(),
            "simulate",
            spn.example("mm1.spn"),
            "--master",
            "local");

    assertThat(spn.home.resolve("lib").toFile().list())
        .noneMatch(jar -> jar.matches(".*(spark|scala|jmh|junit).*"));
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.output()).contains("dev.spn:spn-spark");
  }

  @Test
  void bashCompletesCommandsAndOptions() throws Exception {
    Installation spn = new Installation(scratch);
    String script =
        "source \"$0\"; COMP_WORDS=($1); COMP_LINE=$1; COMP_CWORD=$2; _complete_spn 2>/dev/null;"
            + " echo \"${COMPREPLY[@]}\"";
    String completion = spn.home.resolve("completion/spn.bash").toString();

    assertThat(spn.run("bash", "-c", script, completion, "spn sw", "1").output())
        .isEqualToIgnoringWhitespace("sweep");
    assertThat(spn.run("bash", "-c", script, completion, "spn solve --cer", "2").output())
        .isEqualToIgnoringWhitespace("--certify");
  }

  @Test
  void theZipHasALauncherForWindows() throws IOException {
    try (ZipFile zip =
        new ZipFile(Installation.ARCHIVES.resolve(Installation.NAME + ".zip").toFile())) {
      byte[] launcher =
          zip.getInputStream(zip.getEntry(Installation.NAME + "/bin/spn.cmd")).readAllBytes();

      assertThat(new String(launcher, StandardCharsets.US_ASCII))
          .contains("dev.spn.cli.Main %*\r\n")
          .doesNotContainPattern("[^\r]\n");
    }
  }
}
