package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.json.Json;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** A headless Chromium that opens files, and tells what they logged and asked for. */
final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  /** Skips the test if there is no browser, unless SPN_REQUIRE_BROWSER is set. */
  Browser() {
    Optional<File> browser = find("chromium", "chromium-browser", "google-chrome");
    Optional<File> remote = find("chromedriver");
    boolean found = browser.isPresent() && remote.isPresent();
    String missing =
        "chromium or chromedriver is not on the PATH, so no report is opened in a browser";
    assumeTrue(found || System.getenv("SPN_REQUIRE_BROWSER") != null, missing);
    assertThat(found).as(missing).isTrue();
    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.ALL);
    logs.enable(LogType.PERFORMANCE, Level.ALL);
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(browser.get())
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-component-update",
                "--disable-background-networking",
                "--disable-dev-shm-usage",
                "--host-resolver-rules=MAP * ~NOTFOUND");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(remote.get()).build(), options);
  }

  private static Optional<File> find(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(
            folder ->
                Stream.of(names)
                    .flatMap(
                        name -> Stream.of(new File(folder, name), new File(folder, name + ".exe"))))
        .filter(File::canExecute)
        .findFirst();
  }

  /** Opens a file on a screen of this width, and forgets the logs of the page before. */
  void open(Path file, int width) {
    driver.get("about:blank");
    console();
    requests();
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
    driver.get(file.toUri().toString());
  }

  List<String> console() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  /** The addresses that the page has asked for, its own among them. */
  List<String> requests() {
    List<String> addresses = new ArrayList<>();
    for (LogEntry entry : driver.manage().logs().get(LogType.PERFORMANCE)) {
      Object event = member(json(entry.getMessage()), "message");
      if ("Network.requestWillBeSent".equals(member(event, "method"))) {
        addresses.add((String) member(event, "params", "request", "url"));
      }
    }
    return addresses;
  }

  Object evaluate(String script) {
    return driver.executeScript(script);
  }

  static Object json(String text) {
    return new Json().toType(text, Json.MAP_TYPE);
  }

  static Object member(Object object, String... path) {
    Object at = object;
    for (String key : path) {
      at = ((Map<?, ?>) at).get(key);
    }
    return at;
  }

  @Override
  public void close() {
    driver.quit();
  }
}
