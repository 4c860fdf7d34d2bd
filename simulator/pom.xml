<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.flexpool</groupId>
    <artifactId>flexpool</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>simulator</artifactId>
  <description>Simulated houses, weather and load, the demo and the study.</description>

  <dependencies>
    <dependency>
      <groupId>io.flexpool</groupId>
      <artifactId>shared-model</artifactId>
    </dependency>
    <dependency>
      <groupId>io.flexpool</groupId>
      <artifactId>edge-agent</artifactId>
    </dependency>
    <dependency>
      <groupId>io.flexpool</groupId>
      <artifactId>local-stack</artifactId>
    </dependency>
    <dependency>
      <groupId>io.flexpool</groupId>
      <artifactId>planner</artifactId>
    </dependency>
    <dependency>
      <groupId>io.flexpool</groupId>
      <artifactId>protocols</artifactId>
    </dependency>
    <dependency>
      <groupId>net.e175.klaus</groupId>
      <artifactId>solarpositioning</artifactId>
      <version>2.0.9</version>
    </dependency>
    <!-- The demo starts the built service, and the architecture rules read its classes. -->
    <dependency>
      <groupId>io.flexpool</groupId>
      <artifactId>service</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.commonmark</groupId>
      <artifactId>commonmark-ext-heading-anchor</artifactId>
      <version>0.27.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.flexpool</groupId>
      <artifactId>shared-model</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
