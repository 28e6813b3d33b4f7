<?xml version="1.0" encoding="UTF-8"?>
<net id="0" netclass="eDSPN" xmlns="http://timenet.tu-ilmenau.de/schema/eDSPN">
  <place id="0.0" initialMarking="N" type="node"><graphics x="40" y="120"/><label text="Up"/></place>
  <place id="0.1" type="node"><graphics x="280" y="120"/><label text="Down"/></place>
  <exponentialTransition id="0.2" delay="MTTF" serverType="InfiniteServer"><label text="fail"/></exponentialTransition>
  <exponentialTransition id="0.3" delay="IF #Down > 0: 0.5; ELSE 1;"><label text="repair"/></exponentialTransition>
  <arc id="0.4" fromNode="0.0" toNode="0.2"><inscription text="1"/></arc>
  <arc id="0.5" fromNode="0.2" toNode="0.1"/>
  <arc id="0.6" fromNode="0.1" toNode="0.3"/>
  <arc id="0.7" fromNode="0.3" toNode="0.0"/>
  <definition id="0.8" name="MTTF" defType="real" expression="4"/>
  <definition id="0.9" name="N" expression="2"/>
  <measure id="0.10" name="A" expression="(#Up > 0)"/>
  <measure id="0.11" name="bothIfAny" expression="P{#Up = 2 IF #Up > 0};"/>
</net>
