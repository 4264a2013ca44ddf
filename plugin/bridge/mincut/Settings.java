package mincut;

import java.io.IOException;
import java.io.Reader;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;

/** The administrator's file beside the jar. Nothing in it can be set from Cypher. */
record Settings(Path file, Map<String, String> values) {
  static Settings read() {
    Path file = jar().resolveSibling("mincut.properties");
    Properties properties = new Properties();
    try (Reader reader = Files.newBufferedReader(file)) {
      properties.load(reader);
      var posix = Files.getFileAttributeView(file, PosixFileAttributeView.class);
      if (posix != null
          && posix.readAttributes().permissions().contains(PosixFilePermission.OTHERS_WRITE)) {
        throw new BridgeException(
            file + " names a program to run, but anyone may write to it. Run chmod o-w on it.");
      }
    } catch (IOException | IllegalArgumentException failure) {
      throw new BridgeException(
          "mincut cannot read " + file + " (" + failure + "). Run `mincut plugin install` again.");
    }
    Map<String, String> values = new TreeMap<>();
    properties.forEach((name, value) -> values.put(name.toString(), value.toString().strip()));
    values.values().removeIf(String::isEmpty);
    return new Settings(file, values);
  }

  String text(String name) {
    if (!values.containsKey(name)) {
      throw new BridgeException(file + " sets no " + name + ". Run `mincut plugin install` again.");
    }
    return values.get(name);
  }

  int count(String name, int usual) {
    String given = values.getOrDefault(name, String.valueOf(usual));
    if (!given.matches("[1-9][0-9]{0,8}")) {
      throw new BridgeException(name + " in " + file + " must be a whole number, 1 or more.");
    }
    return Integer.parseInt(given);
  }

  private static Path jar() {
    try {
      return Path.of(Settings.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException failure) {
      throw new BridgeException("mincut cannot find its own jar: " + failure.getMessage());
    }
  }
}
