package dev.spn.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.launcher.JavaModuleOptions;

/**
 * A master and its workers, each a process of its own on the loopback address. Spark has no switch
 * for the status pages of these two, so they get free ports there; the driver's web UI is off.
 */
final class StandaloneCluster implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final String DEPLOY = "org.apache.spark.deploy.";

  private final Path home;
  private final List<Process> processes = new ArrayList<>();
  private String url = "";

  /** Lays out an installation of Spark from its jars. */
  StandaloneCluster(Path home, List<Path> jars) throws IOException {
    this.home = home;
    Files.createDirectories(home.resolve("jars"));
    Files.createFile(home.resolve("RELEASE"));
    for (Path jar : jars) {
      Files.copy(jar, home.resolve("jars").resolve(jar.getFileName()));
    }
  }

  void startMaster() throws IOException, InterruptedException {
    Process master =
        start("master", "master.Master", "--host", HOST, "--port", "0", "--webui-port", "0");
    url = await(master, "master", "spark://" + HOST + ":\\d+");
  }

  Process startWorker(String name) throws IOException {
    return start(
        name,
        "worker.Worker",
        "--host",
        HOST,
        "--webui-port",
        "0",
        "--cores",
        "1",
        "--memory",
        "1g",
        "--work-dir",
        home.resolve(name).toString(),
        url);
  }

  /** What the spark-submit script runs. The job starts when both workers have joined. */
  Process submit(String name, Path jar, List<String> arguments) throws IOException {
    List<String> all = new ArrayList<>(List.of("--master", url));
    for (String setting :
        List.of(
            "spark.ui.enabled=false",
            "spark.log.level=INFO",
            "spark.driver.host=" + HOST,
            "spark.cores.max=2",
            "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
            "spark.scheduler.minRegisteredResourcesRatio=1")) {
      all.addAll(List.of("--conf", setting));
    }
    all.add(jar.toString());
    all.addAll(arguments);
    return start(name, "SparkSubmit", all.toArray(new String[0]));
  }

  private Process start(String name, String main, String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dspark.master.rest.enabled=false",
                "-cp",
                home.resolve("jars") + File.separator + "*"));
    command.addAll(List.of(JavaModuleOptions.defaultModuleOptionArray()));
    command.add(DEPLOY + main);
    command.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectOutput(home.resolve(name + ".out").toFile())
            .redirectError(home.resolve(name + ".log").toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                home.toString(),
                "SPARK_LOCAL_IP",
                HOST,
                "SPARK_LOCAL_HOSTNAME",
                HOST,
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_DIRS",
                home.resolve("scratch").toString(),
                "JAVA_HOME",
                System.getProperty("java.home")));
    Process process = builder.start();
    processes.add(process);
    return process;
  }

  /** Waits until a process has logged something, and gives that. */
  String await(Process process, String name, String pattern)
      throws IOException, InterruptedException {
    while (true) {
      boolean wasAlive = process.isAlive();
      Matcher found = Pattern.compile(pattern).matcher(log(name));
      if (found.find()) {
        return found.group();
      }
      assertThat(wasAlive)
          .as("%s ended before it logged %s:%n%s", name, pattern, log(name))
          .isTrue();
      Thread.sleep(20);
    }
  }

  String log(String name) throws IOException {
    return new String(Files.readAllBytes(home.resolve(name + ".log")), StandardCharsets.UTF_8);
  }

  String output(String name) throws IOException {
    return Files.readString(home.resolve(name + ".out"));
  }

  /** Ends a process and its children at once, as a power cut would. */
  static void kill(Process process) {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    children.forEach(ProcessHandle::destroyForcibly);
  }

  @Override
  public void close() {
    processes.forEach(StandaloneCluster::kill);
  }
}
