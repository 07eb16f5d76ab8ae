<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.scijava</groupId>
    <artifactId>pom-scijava</artifactId>
    <version>45.0.0</version>
    <relativePath />
  </parent>

  <groupId>org.offgrid</groupId>
  <artifactId>offgrid</artifactId>
  <version>1.0.0</version>

  <name>OffGrid</name>
  <description>Off-the-grid 3D localization of point emitters in multi-angle TIRF stacks.</description>
  <!-- The parent demands these entries. "None" marks what the project does not have. -->
  <url>None</url>
  <inceptionYear>2026</inceptionYear>
  <organization>
    <name>OffGrid developers</name>
    <url>None</url>
  </organization>
  <licenses>
    <license>
      <name>BSD-2-Clause</name>
      <distribution>repo</distribution>
    </license>
  </licenses>
  <developers>
    <developer>
      <id>offgrid</id>
      <name>OffGrid developers</name>
    </developer>
  </developers>
  <contributors>
    <contributor>
      <name>None</name>
    </contributor>
  </contributors>
  <mailingLists>
    <mailingList>
      <name>None</name>
    </mailingList>
  </mailingLists>
  <scm>
    <url>None</url>
  </scm>
  <issueManagement>
    <system>None</system>
  </issueManagement>
  <ciManagement>
    <system>None</system>
  </ciManagement>

  <properties>
    <package-name>org.offgrid</package-name>
    <license.licenseName>bsd_2</license.licenseName>
    <license.copyrightOwners>OffGrid developers</license.copyrightOwners>
    <!-- The oldest Fiji line that we support: Fiji 2.16 on Java 8. -->
    <scijava.jvm.version>8</scijava.jvm.version>
    <imglib2.version>7.1.2</imglib2.version>
    <scijava-common.version>2.99.0</scijava-common.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.scijava</groupId>
      <artifactId>scijava-common</artifactId>
    </dependency>
    <dependency>
      <groupId>net.imglib2</groupId>
      <artifactId>imglib2</artifactId>
    </dependency>
    <dependency>
      <groupId>net.imagej</groupId>
      <artifactId>ij</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
    <dependency>
      <groupId>junit</groupId>
      <artifactId>junit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <showWarnings>true</showWarnings>
              <compilerArgs combine.children="append">
                <arg>-Xlint:all</arg>
                <!-- These two judge the build, not the source: Java 8 as a target on a newer
                     JDK, and annotations that SciJava's indexer reads without claiming them. -->
                <arg>-Xlint:-options,-processing</arg>
                <arg>-Werror</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>2.43.0</version>
        <configuration>
          <java>
            <includes>
              <include>src/*/java/**/*.java</include>
            </includes>
            <googleJavaFormat>
              <version>1.28.0</version>
            </googleJavaFormat>
          </java>
        </configuration>
        <executions>
          <execution>
            <phase>verify</phase>
            <goals>
              <goal>check</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-checkstyle-plugin</artifactId>
        <version>3.6.0</version>
        <configuration>
          <configLocation>.ci/checkstyle.xml</configLocation>
          <sourceDirectories>
            <sourceDirectory>src</sourceDirectory>
          </sourceDirectories>
          <consoleOutput>true</consoleOutput>
        </configuration>
        <executions>
          <execution>
            <phase>verify</phase>
            <goals>
              <goal>check</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
