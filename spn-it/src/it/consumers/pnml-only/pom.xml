<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.example</groupId>
    <artifactId>consumers</artifactId>
    <version>1.0</version>
  </parent>

  <artifactId>pnml-only</artifactId>

  <dependencies>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-io-pnml</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
