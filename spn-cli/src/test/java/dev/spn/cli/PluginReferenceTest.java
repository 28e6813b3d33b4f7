package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.plugin.Plugin;
import dev.spn.api.service.ClockMemory;
import dev.spn.api.service.DelayLaw;
import dev.spn.api.service.Service;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Holds the reference of docs/plugins.md against the API. Each heading there is a package, and each
 * row has a type, or none to continue the type above, and some of its members.
 */
class PluginReferenceTest {
  /** The members that the page gives for each type, without the names of their parameters. */
  private static final Map<Class<?>, List<String>> LISTED = new LinkedHashMap<>();

  @BeforeAll
  static void readThePage() throws IOException {
    String page = Manual.read("docs/plugins.md");
    String packageName = "";
    List<String> members = new ArrayList<>();
    for (String line : page.substring(page.indexOf("## Reference")).lines().toList()) {
      if (line.startsWith("### ")) {
        packageName = Manual.findAll("`(.*)`", line).get(0);
      } else if (line.startsWith("| ")) {
        String[] cells = line.split("\\|");
        for (String name : Manual.findAll("`(.*)`", cells[1])) {
          Class<?> type = load(packageName + "." + name.replace('.', '$'));
          members = LISTED.computeIfAbsent(type, key -> new ArrayList<>());
        }
        for (String member : Manual.findAll("`([^`]*)`", cells[2])) {
          members.add(member.replaceAll(" \\w+(?=[,)])", "").replace("...", "[]"));
        }
      }
    }
  }

  @Test
  void eachListedMemberExists() {
    assertThat(LISTED.keySet())
        .isNotEmpty()
        .allSatisfy(type -> assertThat(LISTED.get(type)).isSubsetOf(publicMembers(type)));
  }

  @Test
  void eachTypeInASignatureIsListedUnderItsPackage() throws IOException {
    List<String> listedNames = LISTED.keySet().stream().map(Class::getSimpleName).toList();
    String signatures = LISTED.values().toString();

    assertThat(apiTypes())
        .map(Class::getSimpleName)
        .filteredOn(Manual.findAll("(\\w+)", signatures)::contains)
        .isNotEmpty()
        .isSubsetOf(listedNames);
  }

  @Test
  void eachMethodThatAPluginImplementsIsListed() throws IOException {
    assertThat(apiTypes())
        .filteredOn(
            type ->
                Plugin.class.isAssignableFrom(type)
                    || type == DelayLaw.class
                    || type == ClockMemory.class)
        .isNotEmpty()
        .allSatisfy(
            type ->
                assertThat(LISTED.get(type))
                    .as(type.getName())
                    .containsExactlyInAnyOrderElementsOf(publicMembers(type)));
  }

  @Test
  void eachServiceIsListed() throws IOException {
    assertThat(apiTypes())
        .filteredOn(type -> type.isAnnotationPresent(Service.class))
        .isNotEmpty()
        .isSubsetOf(LISTED.keySet());
  }

  /** The top-level types of the packages that spn-api exports to everyone. */
  private static List<Class<?>> apiTypes() throws IOException {
    List<Class<?>> types = new ArrayList<>();
    String sources = "spn-api/src/main/java/";
    for (String name :
        Manual.findAll("exports ([\\w.]+);", Manual.read(sources + "module-info.java"))) {
      try (Stream<Path> files = Files.list(Manual.ROOT.resolve(sources + name.replace('.', '/')))) {
        files
            .map(file -> file.getFileName().toString().replace(".java", ""))
            .filter(type -> !type.equals("package-info"))
            .forEach(type -> types.add(load(name + "." + type)));
      }
    }
    return types;
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name);
    } catch (ClassNotFoundException e) {
      throw new AssertionError(name, e);
    }
  }

  /** A type's own public members, written as the page writes them. */
  private static List<String> publicMembers(Class<?> type) {
    List<String> members = new ArrayList<>();
    Arrays.stream(type.getFields()).map(Field::getName).forEach(members::add);
    for (Executable constructor : type.getConstructors()) {
      members.add("new " + type.getSimpleName() + parameters(constructor));
    }
    for (Method method : type.getDeclaredMethods()) {
      if (Modifier.isPublic(method.getModifiers())) {
        members.add(
            (method.isDefault() ? "default " : "")
                + (Modifier.isStatic(method.getModifiers()) ? "static " : "")
                + withoutPackages(method.getGenericReturnType())
                + " "
                + method.getName()
                + parameters(method));
      }
    }
    return members;
  }

  private static String parameters(Executable executable) {
    return Arrays.stream(executable.getGenericParameterTypes())
        .map(PluginReferenceTest::withoutPackages)
        .collect(Collectors.joining(", ", "(", ")"));
  }

  private static String withoutPackages(Type type) {
    return type.getTypeName().replaceAll("\\b([a-z]+\\.)+", "").replace('$', '.');
  }
}
