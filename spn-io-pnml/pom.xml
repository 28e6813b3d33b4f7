<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.spn</groupId>
    <artifactId>spn-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>spn-io-pnml</artifactId>
  <description>PNML in and out.</description>

  <dependencies>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-api</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.woodstox</groupId>
      <artifactId>woodstox-core</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-solvers</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-cpn</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
