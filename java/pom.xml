<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>io.github.crossestimation</groupId>
  <artifactId>crossestimation-parent</artifactId>
  <version>2.3.0</version>
  <packaging>pom</packaging>
  <name>crossEstimation</name>
  <description>Treatment effects in randomized experiments, adjusted for many covariates.</description>
  <!-- The addresses under .invalid are placeholders, to be replaced before a release is published. -->
  <url>https://crossestimation.invalid</url>

  <licenses>
    <license>
      <name>MIT</name>
      <url>https://opensource.org/license/mit</url>
    </license>
  </licenses>

  <developers>
    <developer>
      <name>The crossEstimation authors</name>
      <email>authors@crossestimation.invalid</email>
    </developer>
  </developers>

  <scm>
    <connection>scm:git:https://crossestimation.invalid/crossEstimation.git</connection>
    <developerConnection>scm:git:ssh://crossestimation.invalid/crossEstimation.git</developerConnection>
    <url>https://crossestimation.invalid/crossEstimation</url>
  </scm>

  <modules>
    <module>engine</module>
  </modules>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
      <version>1.0.0</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.14.1</version>
          <configuration>
            <compilerArgs>
              <!-- Spares a fresh JVM the cost of linking each string concatenation. -->
              <arg>-XDstringConcat=inline</arg>
            </compilerArgs>
            <!-- The tests reach inside the engine's module, so they stay on the class path. -->
            <useModulePath>false</useModulePath>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.3.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.5.4</version>
          <configuration>
            <useModulePath>false</useModulePath>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.4.2</version>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.1.4</version>
        </plugin>
        <plugin>
          <artifactId>maven-dependency-plugin</artifactId>
          <version>3.8.1</version>
        </plugin>
        <plugin>
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.5.0</version>
          <configuration>
            <java>
              <includes>
                <include>src/*/java/**/*.java</include>
                <include>java/example/src/**/*.java</include>
              </includes>
              <googleJavaFormat>
                <version>1.28.0</version>
                <reflowLongStrings>true</reflowLongStrings>
              </googleJavaFormat>
            </java>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <!-- The configure script skips the tests, and so need not download what they use. -->
    <profile>
      <id>tests</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.junit.jupiter</groupId>
          <artifactId>junit-jupiter</artifactId>
          <!-- The version that jqwik is built on. -->
          <version>5.13.1</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>

    <!-- Left out by default, so that building the R package downloads nothing of Spark's. -->
    <profile>
      <id>spark</id>
      <modules>
        <module>spark</module>
      </modules>
    </profile>

    <!-- Makes the one jar that the configure script moves into the R package. -->
    <profile>
      <id>bundle</id>
      <modules>
        <module>bundle</module>
      </modules>
    </profile>

    <!-- For `make java-release`. With it, `deploy` writes to a folder and publishes nothing. -->
    <profile>
      <id>release</id>
      <properties>
        <release.folder>${user.dir}/build/maven</release.folder>
        <altDeploymentRepository>folder::file:${release.folder}</altDeploymentRepository>
        <maven.install.skip>true</maven.install.skip>
        <!-- -Dgpg.skip=false signs every file, with GnuPG's default key. -->
        <gpg.skip>true</gpg.skip>
      </properties>
      <build>
        <resources>
          <resource>
            <directory>${project.build.directory}/licence</directory>
          </resource>
        </resources>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <version>3.1.0</version>
            <executions>
              <execution>
                <phase>generate-sources</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target xmlns:if="ant:if">
                    <available property="has.sources" file="src/main/java"/>
                    <sequential if:set="has.sources">
                      <delete dir="target/javadoc-sources"/>
                      <delete dir="target/reports/apidocs"/>
                      <!-- Javadoc reads a copy of the sources in which all that is marked @Internal
                           has the tag that hides it instead, so that nothing needs marking twice. -->
                      <copy todir="target/javadoc-sources" encoding="UTF-8">
                        <fileset dir="src/main/java"/>
                        <filterchain>
                          <!-- A record's constructor with no sentence would get a stock comment. -->
                          <replacestring from="@Internal" to="/** Internal.${line.separator}@hidden */"/>
                          <!-- Javadoc would show what a class inherits from a hidden interface. -->
                          <replacestring from="implements LinearLearner" to="implements Learner"/>
                        </filterchain>
                      </copy>
                      <!-- Hiding a class does not hide its nested classes or its constants. -->
                      <replaceregexp match="^ +(public|([a-z-]+ )*(class|enum|interface|record)) "
                                     replace="/** @hidden */\0" flags="gm" encoding="UTF-8">
                        <fileset dir="target/javadoc-sources">
                          <containsregexp expression="^/[*][*] Internal[.]$"/>
                        </fileset>
                      </replaceregexp>
                      <copy file="../../LICENSE.md" todir="target/licence/META-INF"/>
                      <copy file="../../LICENSE.md" todir="target/reports/apidocs/META-INF"/>
                    </sequential>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-source-plugin</artifactId>
            <version>3.3.1</version>
            <executions>
              <execution>
                <goals>
                  <goal>jar-no-fork</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
            <version>3.11.2</version>
            <configuration>
              <sourcepath>${project.build.directory}/javadoc-sources</sourcepath>
              <!-- A sentence can do without @param and @return. ApiCommentsTest asks for that much. -->
              <doclint>all,-missing</doclint>
              <failOnWarnings>true</failOnWarnings>
              <show>public</show>
              <quiet>true</quiet>
              <bottom>Released under the MIT licence.</bottom>
              <notimestamp>true</notimestamp>
              <!-- The pages of each class's uses would list internal ones too. -->
              <use>false</use>
              <detectOfflineLinks>false</detectOfflineLinks>
              <additionalJOption>-J-XX:TieredStopAtLevel=1</additionalJOption>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>jar</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-gpg-plugin</artifactId>
            <version>3.2.7</version>
            <executions>
              <execution>
                <goals>
                  <goal>sign</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-deploy-plugin</artifactId>
            <version>3.1.4</version>
          </plugin>
        </plugins>
      </build>
    </profile>

    <profile>
      <id>lint</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <fork>true</fork>
              <showWarnings>true</showWarnings>
              <compilerArgs combine.children="append">
                <!-- Members marked @Internal take types that the module does not export. -->
                <arg>-Xlint:all,-processing,-path,-classfile,-exports</arg>
                <arg>-Werror</arg>
                <arg>-J-XX:TieredStopAtLevel=1</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <!-- Internal records carry arrays on purpose and are never compared. -->
                <arg>-Xplugin:ErrorProne -Xep:ArrayRecordComponent:OFF -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=io.github.crossestimation</arg>
                <!-- The compiler ends before the JVM's optimizer would pay off. -->
                <arg>-J-XX:TieredStopAtLevel=1</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.api=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.file=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.main=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.model=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.parser=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.processing=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.tree=ALL-UNNAMED</arg>
                <arg>-J--add-exports=jdk.compiler/com.sun.tools.javac.util=ALL-UNNAMED</arg>
                <arg>-J--add-opens=jdk.compiler/com.sun.tools.javac.code=ALL-UNNAMED</arg>
                <arg>-J--add-opens=jdk.compiler/com.sun.tools.javac.comp=ALL-UNNAMED</arg>
              </compilerArgs>
              <annotationProcessorPaths>
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>2.42.0</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>0.13.2</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
