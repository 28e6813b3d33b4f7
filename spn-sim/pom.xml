<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.spn</groupId>
    <artifactId>spn-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>spn-sim</artifactId>
  <description>The simulator, and the statistics of its output.</description>

  <properties>
    <test.tier>4</test.tier>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-core</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
