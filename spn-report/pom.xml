<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.spn</groupId>
    <artifactId>spn-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>spn-report</artifactId>
  <description>Net drawings, charts and the HTML report.</description>

  <dependencies>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-api</artifactId>
    </dependency>
    <!-- ELK asks for any version of Guava, and does not declare its need of Xbase. -->
    <dependency>
      <groupId>org.eclipse.elk</groupId>
      <artifactId>org.eclipse.elk.alg.layered</artifactId>
      <version>0.12.1</version>
      <exclusions>
        <exclusion>
          <groupId>com.google.guava</groupId>
          <artifactId>guava</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.eclipse.xtext</groupId>
      <artifactId>org.eclipse.xtext.xbase.lib</artifactId>
      <version>2.42.0</version>
      <exclusions>
        <exclusion>
          <groupId>com.google.guava</groupId>
          <artifactId>guava</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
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
      <artifactId>spn-sim</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-cpn</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
