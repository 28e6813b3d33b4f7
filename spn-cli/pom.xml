<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.spn</groupId>
    <artifactId>spn-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>spn-cli</artifactId>
  <description>The spn command.</description>

  <properties>
    <test.tier>4</test.tier>
    <!-- These tests run last, when the other modules have left a core free. -->
    <forkCount>2</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.spn</groupId>
      <artifactId>spn-core</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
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
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>checked</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>com.code-intelligence</groupId>
          <artifactId>jazzer</artifactId>
          <version>0.30.0</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.seleniumhq.selenium</groupId>
          <artifactId>selenium-chrome-driver</artifactId>
          <version>4.53.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
