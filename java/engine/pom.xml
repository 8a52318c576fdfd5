<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.crossestimation</groupId>
    <artifactId>crossestimation-parent</artifactId>
    <version>2.3.0</version>
  </parent>

  <artifactId>crossestimation-engine</artifactId>
  <name>crossEstimation engine</name>
  <description>Treatment effects in randomized experiments, adjusted by held-out predictions.</description>

  <dependencies>
    <!-- A user may exclude jblas. All matrix products then run in Java. -->
    <dependency>
      <groupId>org.jblas</groupId>
      <artifactId>jblas</artifactId>
      <version>1.2.5</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
      <version>3.6.1</version>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>tests</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>net.jqwik</groupId>
          <artifactId>jqwik</artifactId>
          <version>1.9.3</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>

    <profile>
      <id>release</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
            <configuration>
              <!-- Given the module alone, Javadoc documents only the packages that it exports. -->
              <sourceFileIncludes>
                <include>module-info.java</include>
              </sourceFileIncludes>
              <additionalOptions>--module io.github.crossestimation</additionalOptions>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- For `make test-java`: the tests must run 90% of the lines. R's tests run the bridge. -->
    <profile>
      <id>covered</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.jacoco</groupId>
            <artifactId>jacoco-maven-plugin</artifactId>
            <version>0.8.16</version>
            <executions>
              <execution>
                <id>record</id>
                <goals>
                  <goal>prepare-agent</goal>
                </goals>
                <configuration>
                  <append>false</append>
                  <includes>
                    <include>io.github.crossestimation.*</include>
                  </includes>
                </configuration>
              </execution>
              <execution>
                <id>judge</id>
                <phase>test</phase>
                <goals>
                  <goal>report</goal>
                  <goal>check</goal>
                </goals>
                <configuration>
                  <formats>
                    <format>HTML</format>
                  </formats>
                  <excludes>
                    <exclude>**/bridge/*</exclude>
                  </excludes>
                  <rules>
                    <rule>
                      <limits>
                        <limit>
                          <counter>LINE</counter>
                          <minimum>0.90</minimum>
                        </limit>
                      </limits>
                    </rule>
                  </rules>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- For `make mutants`. tools/mutants.R names the classes and the methods. -->
    <profile>
      <id>mutants</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>1.30.2</version>
            <dependencies>
              <dependency>
                <groupId>org.pitest</groupId>
                <artifactId>pitest-junit5-plugin</artifactId>
                <version>1.2.3</version>
              </dependency>
            </dependencies>
            <configuration>
              <targetTests>
                <param>io.github.crossestimation.*</param>
              </targetTests>
              <!-- A surviving mutant runs every test that reaches it, so slow tests are left out. -->
              <excludedTestClasses>
                <param>*.RandomStudiesTest</param>
                <param>*.CrossEstimationTest</param>
                <param>*.StudyTest</param>
                <param>*.HeldOutTest</param>
                <param>*.DefaultMembersTest</param>
                <param>*.FlexibleLearnersTest</param>
                <param>*.LayersTest</param>
                <param>*.trees.*</param>
                <param>*.TrialMomentsTest</param>
                <param>*.lasso.*</param>
                <param>*.linalg.*</param>
                <param>*.linear.*</param>
              </excludedTestClasses>
              <!-- Each class's mutants get a fresh JVM, which ends before full compiling would pay. -->
              <jvmArgs>
                <param>-XX:TieredStopAtLevel=1</param>
                <param>-XX:+UseSerialGC</param>
              </jvmArgs>
              <outputFormats>
                <param>CSV</param>
                <param>HTML</param>
              </outputFormats>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
