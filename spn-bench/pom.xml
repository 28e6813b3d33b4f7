<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.spn</groupId>
    <artifactId>spn-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>spn-bench</artifactId>
  <description>JMH benchmarks over whichever solvers are found at run time.</description>

  <dependencies>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-solvers</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-sim</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-cpn</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-io-pnml</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-io-tools</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-report</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths>
            <path>
              <groupId>org.openjdk.jmh</groupId>
              <artifactId>jmh-generator-annprocess</artifactId>
              <version>${jmh.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
