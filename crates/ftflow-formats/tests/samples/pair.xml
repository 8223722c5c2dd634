<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="pixel">
   <node id="a"><coordinates><x>1.0</x><y>2.0</y></coordinates></node>
   <node id="b"/>
  </nodes>
  <links>
   <link id="L1">
    <source>a</source><target>b</target><setupCost>5.0</setupCost>
    <preInstalledModule><capacity>10.0</capacity><cost>1.0</cost></preInstalledModule>
    <additionalModules><addModule><capacity>40.0</capacity><cost>7.0</cost></addModule></additionalModules>
   </link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>b</source><target>a</target><demandValue>2.5</demandValue></demand>
 </demands>
</network>
