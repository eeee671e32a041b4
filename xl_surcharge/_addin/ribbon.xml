<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="surcharge" label="Surcharge">
        <group id="packages" label="Calc package">
          <menu id="new" label="New package" size="large" imageMso="FileNew"
                supertip="Starts a calc package, with a small example to type over. A full one has more rows of loads, and soil and water.">
            <button id="calc_package_us" label="US units" onAction="SurchargeRibbon.SurchargeButton"/>
            <button id="calc_package_si" label="SI units" onAction="SurchargeRibbon.SurchargeButton"/>
            <button id="calc_package_full_us" label="Full, US units" onAction="SurchargeRibbon.SurchargeButton"/>
            <button id="calc_package_full_si" label="Full, SI units" onAction="SurchargeRibbon.SurchargeButton"/>
          </menu>
          <button id="finish" label="Finish" size="large" imageMso="FileMarkAsFinal"
                  tag="workbook" onAction="SurchargeRibbon.SurchargeButton"
                  supertip="Writes the final package from this one's inputs, with no spare rows."/>
          <button id="bind" label="Bind" size="large" imageMso="Consolidate"
                  tag="workbook" onAction="SurchargeRibbon.SurchargeButton"
                  supertip="Writes one workbook from this package and those that you pick, with a schedule of the walls."/>
        </group>
        <group id="review" label="Plan check">
          <menu id="submitting" label="Submit" size="large" imageMso="PasteFormulas"
                supertip="Writes a copy of this workbook that needs no add-in, with plain formulas in place of the surcharge functions.">
            <button id="submit" label="Formulas only" tag="workbook" onAction="SurchargeRibbon.SurchargeButton"/>
            <button id="submit_values" label="Allow values where a call has no plain formula"
                    tag="workbook" onAction="SurchargeRibbon.SurchargeButton"/>
          </menu>
          <button id="check" label="Check" size="large" imageMso="ErrorChecking"
                  tag="workbook" onAction="SurchargeRibbon.SurchargeButton"
                  supertip="Recomputes this workbook's surcharge results, and compares them with those that it shows."/>
        </group>
        <group id="about" label="Help">
          <button id="help" label="Help" size="large" imageMso="Help" onAction="SurchargeRibbon.SurchargeButton"
                  supertip="Lists these buttons and the worksheet functions."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
