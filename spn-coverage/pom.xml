<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.spn</groupId>
    <artifactId>spn-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>spn-coverage</artifactId>
  <packaging>pom</packaging>
  <description>One JaCoCo report for all modules, so that code counts whichever module's tests run it.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <!-- The report covers the direct dependencies only. -->
  <dependencies>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-api</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-solvers</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-sim</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-cpn</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-io-pnml</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-io-tools</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-report</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-cli</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-bench</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-testkit</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-spark</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.jacoco</groupId>
        <artifactId>jacoco-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>report</id>
            <phase>verify</phase>
            <goals>
              <goal>report-aggregate</goal>
            </goals>
            <configuration>
              <excludes>
                <exclude>**/jmh_generated/**</exclude>
              </excludes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
