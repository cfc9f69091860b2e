<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="enzyme" name="Uptake in a 2 µl cell">
    <listOfFunctionDefinitions>
      <functionDefinition id="saturation">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <lambda>
            <bvar><ci>s</ci></bvar>
            <bvar><ci>S</ci></bvar>
            <apply><divide/><ci>s</ci><apply><plus/><ci>S</ci><ci>s</ci></apply></apply>
          </lambda>
        </math>
      </functionDefinition>
    </listOfFunctionDefinitions>
    <listOfCompartments>
      <compartment id="cell" size="2" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S" compartment="cell" initialAmount="6" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="P" compartment="cell" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false" conversionFactor="yield"/>
      <species id="food" compartment="cell" initialAmount="10" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="k" value="0.25" constant="true"/>
      <parameter id="K" constant="true"/>
      <parameter id="yield" value="0.5" constant="true"/>
    </listOfParameters>
    <listOfInitialAssignments>
      <initialAssignment symbol="K">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><plus/><ci>S</ci><cn type="integer">1</cn></apply>
        </math>
      </initialAssignment>
    </listOfInitialAssignments>
    <listOfReactions>
      <reaction id="feed" reversible="false">
        <listOfReactants><speciesReference species="food" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="S" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>k</ci><ci>food</ci></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="use" reversible="false">
        <listOfReactants><speciesReference species="S" stoichiometry="2" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference id="n" species="P" stoichiometry="3" constant="true"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>k</ci><ci>V</ci><apply><ci>saturation</ci><ci>S</ci><ci>K</ci></apply></apply>
          </math>
          <listOfLocalParameters>
            <localParameter id="k" value="7"/>
            <localParameter id="V" value="1e1"/>
          </listOfLocalParameters>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
